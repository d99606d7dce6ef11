#include "app/content/envelope.h"

#include <stdlib.h>

#include "base/numbers.h"

static const float SILENT_POWER = 1e-7F;  // 70 dB under full scale
static const float FLOOR_SHARE = 1e-4F;   // 40 dB under the loudest

bool envelope_init(Envelope* envelope, int64_t frames, int rate_hz) {
  *envelope = (Envelope){.count = (int)(frames * MS_A_SECOND / rate_hz) + 1, .rate_hz = rate_hz};
  envelope->at = calloc((size_t)envelope->count, sizeof *envelope->at);
  return envelope->at != NULL;
}

void envelope_feed(Envelope* envelope, const float* samples, int frames, int stride) {
  const float share = (float)MS_A_SECOND / (float)envelope->rate_hz;
  while (frames > 0) {
    const int64_t ms = envelope->frames_fed * MS_A_SECOND / envelope->rate_hz;
    if (ms >= envelope->count) return;
    const int64_t end = ((ms + 1) * envelope->rate_hz + MS_A_SECOND - 1) / MS_A_SECOND;
    const int count = min_int((int)(end - envelope->frames_fed), frames);
    Millisecond sum = envelope->at[ms];
    float last = envelope->last_sample;
    for (int i = 0; i < count; i++, samples += stride) {
      sum.power += share * squaref(*samples);
      sum.change += share * squaref(*samples - last);
      last = *samples;
    }
    envelope->at[ms] = sum;
    envelope->last_sample = last;
    envelope->loudest = fmaxf(envelope->loudest, sum.power);
    envelope->frames_fed += count;
    frames -= count;
  }
}

void envelope_free(Envelope* envelope) {
  free(envelope->at);
  *envelope = (Envelope){0};
}

bool envelope_is_silent(const Envelope* envelope) { return envelope->loudest < SILENT_POWER; }

float envelope_floor(const Envelope* envelope) { return FLOOR_SHARE * envelope->loudest; }

Span envelope_span(const Envelope* envelope) {
  const float floor = envelope_floor(envelope);
  const int first = envelope_next_above(envelope, 0, floor);
  int end = envelope->count;
  while (end > first && envelope->at[end - 1].power <= floor) end--;
  return (Span){(double)first / MS_A_SECOND, (double)end / MS_A_SECOND};
}

float envelope_peak(const Envelope* envelope, int from_ms, int to_ms) {
  float peak = 0;
  for (int ms = max_int(from_ms, 0); ms < min_int(to_ms, envelope->count); ms++) {
    peak = envelope->at[ms].power > peak ? envelope->at[ms].power : peak;
  }
  return peak;
}

Millisecond envelope_sum(const Envelope* envelope, int from_ms, int to_ms) {
  Millisecond sum = {0};
  for (int ms = max_int(from_ms, 0); ms < min_int(to_ms, envelope->count); ms++) {
    sum.power += envelope->at[ms].power;
    sum.change += envelope->at[ms].change;
  }
  return sum;
}

float envelope_pitch_hz(const Envelope* envelope, int from_ms, int to_ms) {
  const Millisecond sum = envelope_sum(envelope, from_ms, to_ms);
  return asinf(fminf(sqrtf(sum.change / sum.power) / 2, 1)) * (float)(envelope->rate_hz / M_PI);
}

int envelope_next_above(const Envelope* envelope, int from_ms, float power) {
  while (from_ms < envelope->count && envelope->at[from_ms].power <= power) from_ms++;
  return min_int(from_ms, envelope->count);
}

double envelope_share_above(const Envelope* envelope, Span span, int window_ms, float power) {
  int windows = 0;
  int above = 0;
  for (int ms = (int)(span.from_s * MS_A_SECOND); ms < span.to_s * MS_A_SECOND; ms += window_ms) {
    windows++;
    above += envelope_peak(envelope, ms, ms + window_ms) > power;
  }
  return (double)above / max_int(windows, 1);
}
