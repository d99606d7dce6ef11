#include "wav.h"

#include "model/numbers.h"

enum { PCM = 1, CHANNELS = 2, BITS = 16, FRAME_BYTES = CHANNELS * BITS / 8 };

static void put_number(FILE* file, uint32_t number, int size) {
  for (int i = 0; i < size; i++) (void)putc_unlocked((uint8_t)(number >> 8 * i), file);
}

void wav_begin(FILE* file, uint32_t rate_hz, uint32_t frames) {
  (void)fputs("RIFF", file);
  put_number(file, 36 + frames * FRAME_BYTES, 4);
  (void)fputs("WAVEfmt ", file);
  put_number(file, 16, 4);
  put_number(file, PCM, 2);
  put_number(file, CHANNELS, 2);
  put_number(file, rate_hz, 4);
  put_number(file, rate_hz * FRAME_BYTES, 4);
  put_number(file, FRAME_BYTES, 2);
  put_number(file, BITS, 2);
  (void)fputs("data", file);
  put_number(file, frames * FRAME_BYTES, 4);
}

static void put_sample(FILE* file, float sample) {
  put_number(file, (uint32_t)lrintf(clampf(sample * -(float)INT16_MIN, INT16_MIN, INT16_MAX)), 2);
}

float wav_add(FILE* file, const float* left, const float* right, uint32_t frames) {
  float peak = 0;
  for (uint32_t i = 0; i < frames; i++) {
    put_sample(file, left[i]);
    put_sample(file, right[i]);
    peak = fmaxf(peak, fmaxf(fabsf(left[i]), fabsf(right[i])));
  }
  return peak;
}
