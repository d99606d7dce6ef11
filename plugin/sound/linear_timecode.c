#include "sound/linear_timecode.h"

#include <math.h>
#include <stddef.h>

#include "base/numbers.h"

enum { BYTES_A_FRAME = 10, ENCODER_FPS = 25, MIDDLE = 128 };
static const float GAIN = 0.35F / MIDDLE;  // about 12 dB under full scale

static uint32_t frames_in(const LinearTimecode* code, double seconds) {
  return (uint32_t)fmax(round(seconds * code->rate_hz), 1);
}

static void rest(LinearTimecode* code, double seconds) {
  code->samples = NULL;
  code->ready = frames_in(code, fmin(seconds, 1.0 / (BYTES_A_FRAME * ENCODER_FPS)));
}

#if FOREBEAT_LTC
#include <ltc.h>

static const double SLOWEST = 0.25, FASTEST = 4;
static const double MOST_STEERING = 0.05;  // of a byte's length, which a reader hardly notices
static const double JUMP_BYTES = 5;

bool linear_timecode_init(LinearTimecode* code, double rate_hz) {
  code->rate_hz = rate_hz;
  code->encoder = ltc_encoder_create(rate_hz, ENCODER_FPS, LTC_TV_625_50, 0);
  return code->encoder != NULL;
}

void linear_timecode_free(LinearTimecode* code) {
  if (code->encoder) ltc_encoder_free(code->encoder);
}

static void begin_frame(const LinearTimecode* code) {
  const int64_t frames = code->byte / BYTES_A_FRAME;
  const int64_t seconds = frames / code->fps;
  SMPTETimecode time = {.hours = (uint8_t)code->hour,
                        .mins = (uint8_t)(seconds / 60 % 60),
                        .secs = (uint8_t)(seconds % 60),
                        .frame = (uint8_t)(frames % code->fps)};
  LTCFrame frame;
  ltc_frame_reset(&frame);
  ltc_time_to_frame(&frame, &time, code->fps == ENCODER_FPS ? LTC_TV_625_50 : LTC_TV_525_60, 0);
  ltc_encoder_set_frame(code->encoder, &frame);
}

// After a jump it is silent until a frame begins, so that no reader joins two halves.
void linear_timecode_work(LinearTimecode* code, int fps, int hour, double time_s, double speed) {
  const double place = time_s * fps * BYTES_A_FRAME;
  const double byte_s = 1 / (fps * BYTES_A_FRAME * clamp(speed, SLOWEST, FASTEST));
  if (!hour || hour != code->hour || fps != code->fps ||
      fabs(place - (double)code->byte) > JUMP_BYTES) {
    code->byte = BYTES_A_FRAME * (int64_t)ceil(fmax(place - 0.5, 0) / BYTES_A_FRAME);
    code->fps = fps;
    code->hour = (double)code->byte - place < 0.5 ? hour : 0;
  }
  if (!code->hour) {
    rest(code, hour ? ((double)code->byte - place) * byte_s : INFINITY);
    return;
  }
  if (code->byte % BYTES_A_FRAME == 0) begin_frame(code);
  const double steering = clamp((double)code->byte - place, -MOST_STEERING, MOST_STEERING);
  ltc_encoder_encode_byte(code->encoder, (int)(code->byte++ % BYTES_A_FRAME),
                          (1 + steering) * byte_s * BYTES_A_FRAME * ENCODER_FPS);
  ltcsnd_sample_t* samples = NULL;
  code->ready = (uint32_t)ltc_encoder_get_bufferptr(code->encoder, &samples, 1);
  code->samples = samples;
  if (!code->ready) rest(code, byte_s);
}
#else
bool linear_timecode_init(LinearTimecode* code, double rate_hz) {
  code->rate_hz = rate_hz;
  return true;
}

void linear_timecode_free(LinearTimecode* code) { (void)code; }

void linear_timecode_work(LinearTimecode* code, int fps, int hour, double time_s, double speed) {
  (void)fps, (void)hour, (void)time_s, (void)speed;
  rest(code, INFINITY);
}
#endif

void linear_timecode_take(LinearTimecode* code, float* output, uint32_t frames) {
  for (uint32_t i = 0; output && i < frames; i++) {
    output[i] = code->samples ? GAIN * (float)(code->samples[i] - MIDDLE) : 0;
  }
  if (code->samples) code->samples += frames;
  code->ready -= frames;
}
