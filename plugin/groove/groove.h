// The bars that the drummer has played, written on the beat that is being followed.
// Real-time safe.
#pragma once

#include "listen/stroke.h"
#include "track/grid.h"

enum { GROOVE_BEATS = 64, GROOVE_BARS = 8 };

typedef struct {
  uint8_t velocity;  ///< 0 for no hit
  uint8_t note;
  int8_t late;  ///< in LATE_UNITs from the slot
} Cell;

#define LATE_UNIT (1.0F / 512)  // beats

typedef struct {
  Cell cells[SLOTS][DRUMS];
  uint64_t mask;  ///< bit `slot * DRUMS + drum` is set for each hit
} GrooveBeat;

typedef struct {
  GrooveBeat ring[GROOVE_BEATS];
  int head;        ///< where the newest beat is in the ring
  int count;       ///< how many beats it holds
  int64_t newest;  ///< the number of the newest beat
} Groove;

/// What a drum usually does in one slot of the bar.
typedef struct {
  float share;  ///< of recent bars that had the hit
  float late;   ///< beats
  uint8_t velocity, note;
} Habit;

/// A whole bar of habits, beginning on a downbeat.
typedef struct {
  int beats;  ///< 0 if nothing is known
  Habit habits[MOST_BEATS * SLOTS][DRUMS];
} Bar;

void groove_clear(Groove* groove);

/// Writes a stroke down. Whole silent bars are left out, so a break does not erase the groove.
void groove_write(Groove* groove, const Stroke* stroke, Place place, float late, float w,
                  int beats_per_bar);

/// Takes stray hits out of the places from one to another, whatever their time.
void groove_withdraw(Groove* groove, Strays strays, Place from, Place to);

/// Moves it back by whole bars to end before `beat`, so that it can serve another song.
void groove_renumber(Groove* groove, int64_t beat, int beats_per_bar);

/// A beat by its number: empty if it has not come yet, NULL if it is forgotten.
const GrooveBeat* groove_beat(const Groove* groove, int64_t beat);

/// The habit at any place, from the same place in the latest whole beats before it.
Habit groove_habit(const Groove* groove, Place place, Drum drum, int beats_per_bar);

/// A bit for each drum that has such a habit at all.
unsigned groove_drums(const Groove* groove, Place place, int beats_per_bar);

void groove_summarise(const Groove* groove, int beats_per_bar, Bar* bar);

/// Fills the memory as if `bar` had been played over and over, up to a downbeat numbered `beat`.
void groove_recall(Groove* groove, const Bar* bar, int64_t beat);
