// The power and brightness of one channel of sound, in each millisecond.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define MS_A_SECOND 1000

typedef struct {
  float power;   ///< the mean square of the samples
  float change;  ///< and of the steps between them
} Millisecond;

typedef struct {
  Millisecond* at;
  int count, rate_hz;
  float loudest;  ///< of the powers
  float last_sample;
  int64_t frames_fed;
} Envelope;

/// From the first sound of a recording to its last.
typedef struct {
  double from_s, to_s;
} Span;

/// Returns false if memory runs out.
bool envelope_init(Envelope* envelope, int64_t frames, int rate_hz);

/// Takes one in every `stride` samples.
void envelope_feed(Envelope* envelope, const float* samples, int frames, int stride);

void envelope_free(Envelope* envelope);

bool envelope_is_silent(const Envelope* envelope);

/// The power above which it counts as sounding.
float envelope_floor(const Envelope* envelope);

Span envelope_span(const Envelope* envelope);

/// The highest power from one millisecond until another. Outside the sound it is 0.
float envelope_peak(const Envelope* envelope, int from_ms, int to_ms);

Millisecond envelope_sum(const Envelope* envelope, int from_ms, int to_ms);

/// That of a sine whose steps are as large as the sound's, which must not be silent there.
float envelope_pitch_hz(const Envelope* envelope, int from_ms, int to_ms);

/// The first millisecond from this one on that is above a power, or `count`.
int envelope_next_above(const Envelope* envelope, int from_ms, float power);

/// The share of a span's windows in which it goes above a power.
double envelope_share_above(const Envelope* envelope, Span span, int window_ms, float power);
