// A generated drummer, for the demo, the tests and the benchmarks. It knows its own beats.
#pragma once

#include "base/noise.h"
#include "midi/sequence.h"

enum {
  KICK = 36,
  STICKS = 37,
  SNARE = 38,
  HAT = 42,
  PEDAL = 44,
  OPEN_HAT = 46,
  CRASH = 49,
  RIDE = 51
};
enum { MOST_PARTS = 5, MOST_KNOWN_BEATS = 2048 };

/// One bar. Each part has a character a step: 'X' is an accent, 'x' a hit, 'g' a ghost note.
typedef struct {
  int beats;
  struct {
    int note;
    const char* steps;
  } parts[MOST_PARTS];
} Rhythm;

extern const Rhythm ROCK, FUNK, SHUFFLE, FILL, SYNCOPATED, STOP, SILENT_BAR;

typedef struct {
  Sequence midi;
  double now_s;  ///< when the next bar begins
  double bpm;
  double jitter_s;  ///< the spread of each stroke
  double swing;     ///< where the middle of a beat falls: 0.5 when straight
  double loudness;  ///< 1 as written
  Noise noise;
  struct {
    double time_s;
    bool downbeat;
  } beats[MOST_KNOWN_BEATS];  ///< the first of them, count-ins aside
  int beat_count;
} Drummer;

/// A drummer who starts half a second in, with a spread of 6 ms. Free `midi` when done.
Drummer drummer_make(double bpm, uint64_t seed);

void drummer_count_in(Drummer* drummer, int clicks, int note);
void drummer_play(Drummer* drummer, const Rhythm* rhythm, int bars);

/// Plays while changing evenly to a new tempo.
void drummer_ramp(Drummer* drummer, const Rhythm* rhythm, int bars, double to_bpm);

/// Each adds something at any time.
void drummer_hit(Drummer* drummer, double time_s, int note, int velocity);
void drummer_send(Drummer* drummer, double time_s, Message message);

/// Puts the events in order of time.
const Sequence* drummer_finish(Drummer* drummer);
