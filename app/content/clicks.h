// Tells a metronome by its sound: sharp, high, quiet in between, and of two or three kinds that
// are the same each time.
#pragma once

#include "app/content/envelope.h"

enum { CLICK_KINDS = 3, NO_KIND = -1 };

typedef struct {
  double time_s;
  float level_db, pitch_hz;
  int length_ms;
  int kind;  ///< 0 is the commonest
} HeardClick;

/// Starts zeroed. `at` is to be freed.
typedef struct {
  HeardClick* at;
  int count;
} Clicks;

/// Finds none unless the sound is a click track, which may also have spoken cues. Returns false if
/// memory runs out.
bool clicks_find(const Envelope* envelope, Clicks* clicks);

/// When the music begins: after any count of clicks, a beat or two apart, in front of it.
double music_begins_s(const Envelope* envelope, double period_s);
