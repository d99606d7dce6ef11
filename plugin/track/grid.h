// Musical time: beats, the slots inside a beat, and a straight line from seconds to beats.
#pragma once

#include <stdbool.h>

#include "base/numbers.h"

#define SLOWEST_BPM 40
#define FASTEST_BPM 300
#define FASTEST_UNCOUNTED_BPM 240
enum { SLOTS = 8, MOST_BEATS = 7 };

typedef enum {
  SLOT_BEAT,
  SLOT_SIXTH,
  SLOT_QUARTER,
  SLOT_THIRD,
  SLOT_HALF,
  SLOT_TWO_THIRDS,
  SLOT_THREE_QUARTERS,
  SLOT_FIVE_SIXTHS
} Slot;

/// Where a slot lies in its beat. Sixteenths and sextuplets cover straight, swung and compound.
static inline float slot_phase(int slot) {
  static const float PHASE[SLOTS] = {0, 1.0F / 6, 0.25F, 1.0F / 3, 0.5F, 2.0F / 3, 0.75F, 5.0F / 6};
  return PHASE[slot];
}

/// A place is a count of slots from beat 0: the beat times SLOTS, plus the slot.
typedef int64_t Place;

static inline int place_slot(Place place) { return (int)((uint64_t)place % SLOTS); }
static inline int64_t place_beat(Place place) { return (place - place_slot(place)) / SLOTS; }
static inline double place_position(Place place) {
  return (double)place_beat(place) + slot_phase(place_slot(place));
}

/// The last place at or before a position in beats.
static inline Place place_before(double position) {
  const double beat = floor(position);
  static const Slot BY_TWELFTHS[] = {
      SLOT_BEAT,        SLOT_BEAT,        SLOT_SIXTH,      SLOT_QUARTER,    SLOT_THIRD,
      SLOT_THIRD,       SLOT_HALF,        SLOT_HALF,       SLOT_TWO_THIRDS, SLOT_THREE_QUARTERS,
      SLOT_FIVE_SIXTHS, SLOT_FIVE_SIXTHS, SLOT_FIVE_SIXTHS};
  const Slot slot = BY_TWELFTHS[(int)(12 * (position - beat))];
  return (Place)beat * SLOTS + slot;
}

/// An integrator without bound or reset: φ counts beats, and rises by w a second.
typedef struct {
  double time_s, phi, w;
} Ramp;

static inline double ramp_at(Ramp ramp, double time_s) {
  return ramp.phi + (time_s - ramp.time_s) * ramp.w;
}

/// The same up to a moment, but with `ratio` times its tempo from then on. It keeps its own time.
static inline Ramp ramp_sped_up(Ramp ramp, double from_s, double ratio) {
  const Ramp faster = {from_s, ramp_at(ramp, from_s), ramp.w * ratio};
  return (Ramp){ramp.time_s, ramp_at(faster, ramp.time_s), faster.w};
}

/// What the user says about the music.
typedef struct {
  int beats_per_bar;
  bool compound;  ///< the beat divides in three
  float bpm_min, bpm_max;
  float tightness;  ///< 0 to 1
} Style;

/// Whether a tempo lies in the user's range, with a little room for one that is right at its edge.
static inline bool style_allows(const Style* style, double w) {
  const double room = 1.04;
  return w * 60 * room >= style->bpm_min && w * 60 <= style->bpm_max * room;
}
