#include "app/render/wav.h"

#include "base/numbers.h"

enum { PCM = 1, BITS = 16 };

static void put_number(FILE* file, uint32_t number, int size) {
  for (int i = 0; i < size; i++) (void)putc_unlocked((uint8_t)(number >> 8 * i), file);
}

void wav_begin(FILE* file, uint32_t rate_hz, int channels, uint32_t frames) {
  const uint32_t frame_bytes = (uint32_t)channels * BITS / 8;
  (void)fputs("RIFF", file);
  put_number(file, 36 + frames * frame_bytes, 4);
  (void)fputs("WAVEfmt ", file);
  put_number(file, 16, 4);
  put_number(file, PCM, 2);
  put_number(file, (uint32_t)channels, 2);
  put_number(file, rate_hz, 4);
  put_number(file, rate_hz * frame_bytes, 4);
  put_number(file, frame_bytes, 2);
  put_number(file, BITS, 2);
  (void)fputs("data", file);
  put_number(file, frames * frame_bytes, 4);
}

void wav_add_sample(FILE* file, float sample) {
  put_number(file, (uint32_t)lrintf(clampf(sample * -(float)INT16_MIN, INT16_MIN, INT16_MAX)), 2);
}
