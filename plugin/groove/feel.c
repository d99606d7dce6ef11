#include "groove/feel.h"

enum { SWING_BEATS = 12, DYNAMICS_BEATS = 3 };

typedef struct {
  float values[2 * SWING_BEATS];  ///< in rising order
  int count;
} SortedValues;

static void sample_add(SortedValues* sample, float value) {
  int i = sample->count++;
  for (; i > 0 && sample->values[i - 1] > value; i--) sample->values[i] = sample->values[i - 1];
  sample->values[i] = value;
}

// The median, so that a triplet fill does not swing a straight song.
static float sample_swing(const SortedValues* sample) {
  return sample->count < 2 ? 0.5F : clampf(sample->values[sample->count / 2], 0.45F, 0.75F);
}

// The phase of the loudest hit in the straight slot or else the swung one; 0 if neither has any.
static float played_phase(const GrooveBeat* beat, Slot straight, Slot swung) {
  const int slot = (int)(beat->mask >> (int)straight * DRUMS & 0xFF ? straight : swung);
  Cell loudest = {0};
  for (Drum drum = 0; drum < DRUMS; drum++) {
    if (beat->cells[slot][drum].velocity > loudest.velocity) loudest = beat->cells[slot][drum];
  }
  return loudest.velocity ? slot_phase(slot) + (float)loudest.late * LATE_UNIT : 0;
}

Swing groove_swing(const Groove* groove) {
  SortedValues eighths = {0};
  SortedValues sixteenths = {0};
  for (int age = 1; age <= SWING_BEATS; age++) {
    const GrooveBeat* beat = groove_beat(groove, groove->newest - age);
    if (!beat) break;
    const float eighth = played_phase(beat, SLOT_HALF, SLOT_TWO_THIRDS);
    const float second = played_phase(beat, SLOT_QUARTER, SLOT_THIRD);
    const float fourth = played_phase(beat, SLOT_THREE_QUARTERS, SLOT_FIVE_SIXTHS);
    if (eighth > 0) sample_add(&eighths, eighth);
    if (eighth > 0.58F) continue;  // in a swung beat, the thirds are no sixteenths
    if (second > 0) sample_add(&sixteenths, 2 * second);
    if (fourth > 0) sample_add(&sixteenths, 2 * fourth - 1);
  }
  return (Swing){sample_swing(&eighths), sample_swing(&sixteenths)};
}

float groove_dynamics(const Groove* groove, int beats_per_bar) {
  float played = 100;  // one hit as usual, so that a single odd one counts for little
  float usual = 100;
  for (int64_t number = groove->newest; number > groove->newest - DYNAMICS_BEATS; number--) {
    const GrooveBeat* beat = groove_beat(groove, number);
    for (uint64_t hits = beat ? beat->mask : 0; hits; hits &= hits - 1) {
      const int slot = __builtin_ctzll(hits) / DRUMS;
      const Drum drum = (Drum)(__builtin_ctzll(hits) % DRUMS);
      const Habit habit = groove_habit(groove, number * SLOTS + slot, drum, beats_per_bar);
      if (habit.share < 0.5F) continue;
      played += (float)beat->cells[slot][drum].velocity;
      usual += (float)habit.velocity;
    }
  }
  return played / usual;
}
