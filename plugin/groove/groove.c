#include "groove/groove.h"

#include <string.h>

static const float OLDER_BAR_WEIGHT = 0.75F;  // equation 14 with α = 0.25
enum { RECALLED_BARS = 4 };

void groove_clear(Groove* groove) { groove->count = groove->head = 0; }

static void push_beat(Groove* groove) {
  groove->head = (groove->head + 1) % GROOVE_BEATS;
  groove->count = min_int(groove->count + 1, GROOVE_BEATS);
  memset(&groove->ring[groove->head], 0, sizeof(GrooveBeat));
}

static void put(GrooveBeat* beat, int slot, Drum drum, uint8_t velocity, uint8_t note, float late) {
  if (velocity <= beat->cells[slot][drum].velocity) return;
  const int8_t units = (int8_t)lrintf(clampf(late / LATE_UNIT, INT8_MIN, INT8_MAX));
  beat->cells[slot][drum] = (Cell){velocity, note, units};
  beat->mask |= UINT64_C(1) << (slot * DRUMS + (int)drum);
}

void groove_write(Groove* groove, const Stroke* stroke, Place place, float late, float w,
                  int beats_per_bar) {
  const int64_t beat = place_beat(place);
  if (!groove->count) groove->newest = beat - 1;
  if (beat > groove->newest) {
    const int silent = modulo(beat - groove->newest - 1, beats_per_bar);
    for (int i = 0; i <= silent; i++) push_beat(groove);
    groove->newest = beat;
  }
  if (groove->newest - beat >= groove->count) return;
  GrooveBeat* target = &groove->ring[modulo(groove->head - (groove->newest - beat), GROOVE_BEATS)];
  for (Drum drum = 0; drum < DRUMS; drum++) {
    put(target, place_slot(place), drum, stroke->velocity[drum], stroke->note[drum],
        late + stroke->lag_s[drum] * w);
  }
}

void groove_withdraw(Groove* groove, Strays strays, Place from, Place to) {
  for (Place place = from; place <= to; place++) {
    const int64_t age = groove->newest - place_beat(place);
    if (age < 0 || age >= groove->count) continue;
    GrooveBeat* beat = &groove->ring[modulo(groove->head - age, GROOVE_BEATS)];
    Cell* cell = &beat->cells[place_slot(place)][strays.drum];
    if (cell->note != strays.note || cell->velocity > strays.loudest) continue;
    *cell = (Cell){0};
    beat->mask &= ~(UINT64_C(1) << (place_slot(place) * DRUMS + (int)strays.drum));
  }
}

void groove_renumber(Groove* groove, int64_t beat, int beats_per_bar) {
  groove->newest = beat - beats_per_bar - modulo(beat - groove->newest, beats_per_bar);
}

const GrooveBeat* groove_beat(const Groove* groove, int64_t beat) {
  static const GrooveBeat EMPTY;
  const int64_t age = groove->newest - beat;
  if (!groove->count || age >= groove->count) return NULL;
  return age < 0 ? &EMPTY
                 : &groove->ring[(uint64_t)(groove->head + GROOVE_BEATS - age) % GROOVE_BEATS];
}

// The same beat of the last bar that has it complete.
static int64_t last_like(const Groove* groove, Place place, int beats_per_bar) {
  const int64_t beat = place_beat(place) - beats_per_bar;
  if (beat < groove->newest) return beat;
  return groove->newest - 1 - modulo(groove->newest - 1 - beat, beats_per_bar);
}

unsigned groove_drums(const Groove* groove, Place place, int beats_per_bar) {
  int64_t beat = last_like(groove, place, beats_per_bar);
  uint64_t mask = 0;
  for (int bar = 0; bar < GROOVE_BARS; bar++, beat -= beats_per_bar) {
    const GrooveBeat* past = groove_beat(groove, beat);
    if (past) mask |= past->mask;
  }
  return (unsigned)(mask >> place_slot(place) * DRUMS) % (1U << DRUMS);
}

Habit groove_habit(const Groove* groove, Place place, Drum drum, int beats_per_bar) {
  int64_t beat = last_like(groove, place, beats_per_bar);
  Habit habit = {0};
  float total = 0;
  float velocity = 0;
  float weight = 1;
  for (int bar = 0; bar < GROOVE_BARS; bar++, beat -= beats_per_bar) {
    const GrooveBeat* past = groove_beat(groove, beat);
    if (!past) break;
    const Cell cell = past->cells[place_slot(place)][drum];
    if (cell.velocity) {
      if (habit.share == 0) habit.note = cell.note;
      habit.share += weight;
      habit.late += weight * (float)cell.late * LATE_UNIT;
      velocity += weight * (float)cell.velocity;
    }
    total += weight;
    weight *= OLDER_BAR_WEIGHT;
  }
  if (habit.share > 0) {
    habit.velocity = (uint8_t)lrintf(velocity / habit.share);
    habit.late /= habit.share;
    habit.share /= total;
  }
  return habit;
}

void groove_summarise(const Groove* groove, int beats_per_bar, Bar* bar) {
  memset(bar, 0, sizeof *bar);
  if (groove->count <= beats_per_bar) return;
  bar->beats = beats_per_bar;
  const Place downbeat = (floor_div(groove->newest, beats_per_bar) + 2) * beats_per_bar * SLOTS;
  for (int cell = 0; cell < beats_per_bar * SLOTS; cell++) {
    const unsigned played = groove_drums(groove, downbeat + cell, beats_per_bar);
    for (Drum drum = 0; played >> drum; drum++) {
      if (!(played >> drum & 1)) continue;
      bar->habits[cell][drum] = groove_habit(groove, downbeat + cell, drum, beats_per_bar);
    }
  }
}

void groove_recall(Groove* groove, const Bar* bar, int64_t beat) {
  groove_clear(groove);
  for (int i = 0; i < RECALLED_BARS * bar->beats; i++) {
    push_beat(groove);
    for (int slot = 0; slot < SLOTS; slot++) {
      for (Drum drum = 0; drum < DRUMS; drum++) {
        const Habit habit = bar->habits[i % bar->beats * SLOTS + slot][drum];
        if (habit.share < 0.5F) continue;
        put(&groove->ring[groove->head], slot, drum, habit.velocity, habit.note, habit.late);
      }
    }
  }
  push_beat(groove);
  groove->newest = beat;
}
