// Plays hits through the follower, and records what its networks are asked. probe.py calls it.
#pragma once

#include "groove/forecast.h"
#include "groove/phrasing.h"
#include "track/judge.h"

typedef struct {
  double time_s, note, velocity;
} ProbeHit;

typedef struct {
  double beat_ends_s;  ///< when the newest judged beat ended, by this reading
  float w, score;
  float context[CONTEXT_INPUTS];
  WrittenBeat beats[JUDGED_BEATS];
} JudgeRow;

typedef struct {
  double heard_s;
  float inputs[FORECAST_INPUTS];
} ForecastRow;

typedef struct {
  double ends_s;  ///< when the beat ended, by the follower
  PhraseInputs inputs;
} PhraseRow;

/// Each returns the number of rows that it filled, up to `room`.
int probe_judge(const ProbeHit* hits, int count, int beats_per_bar, JudgeRow* rows, int room);
/// `beat` is the true beat at the first hit, which the follower is told.
int probe_phrasing(const ProbeHit* hits, int count, int beats_per_bar, Ramp beat, PhraseRow* rows,
                   int room);
int probe_forecast(const ProbeHit* hits, int count, int beats_per_bar, double lead_ms,
                   ForecastRow* rows, int room);
