#include "part/places.h"

#include "part/exits.h"
#include "part/tuning.h"

// Returns where it is, or `count`.
static int find(const Places* places, int step) {
  int i = 0;
  while (i < places->count && places->at[i].step != step) i++;
  return i;
}

// Of two ways to one place the better counts, and of too many places the worst goes.
static void admit(Places* places, FormPlace place) {
  int i = find(places, place.step);
  if (i == MOST_PLACES) {
    i = 1;
    for (int other = 2; other < MOST_PLACES; other++) {
      if (places->at[other].score < places->at[i].score) i = other;
    }
  }
  if (i < places->count && places->at[i].score >= place.score) return;
  places->count += i == places->count;
  places->at[i] = place;
}

void places_follow_chart(Places* places, int bar, int step) {
  admit(places, (FormPlace){bar, step, 0, false});
  const int i = find(places, step) % MOST_PLACES;
  const FormPlace chosen = {bar, step, places->at[i].score, places->at[i].is_extra};
  places->at[i] = places->at[0];
  places->at[0] = chosen;
  for (int n = 0; n < places->count; n++) places->at[n].score -= chosen.score;
}

// A fill or a whim is like no place, and then favours none.
static float evidence(const DrumPart* part, int step, const HeardBeat* beat) {
  const int steps = min_int(beat->steps, drum_part_steps(part) - step);
  float nats = 0;
  for (int i = 0; i < steps; i++) {
    const StepOdds* odds = &part->odds[step + i][beat->hearing];
    nats += odds->silence;
    for (KitSound sound = 0; beat->sounds[i] >> sound; sound++) {
      if (beat->sounds[i] >> sound & 1) nats += odds->sound[sound];
    }
  }
  return logf(blend(expf(fminf(SOUND_TRUST * nats, MOST_A_BEAT)), 1, ODD_BEAT));
}

static FormPlace moved_on(FormPlace place, const DrumPart* part, int steps) {
  place.step += steps;
  while (place.bar < part->bar_count && place.step >= part->bars[place.bar + 1].first_step) {
    place.bar++;
  }
  return place;
}

static bool is_on_bar_line(FormPlace place, const DrumPart* part) {
  return place.step == part->bars[place.bar].first_step;
}

static void admit_exit(Places* places, const DrumPart* part, FormPlace from, Exit exit) {
  const bool is_extra = exit.bar < from.bar;
  admit(places,
        (FormPlace){exit.bar, part->bars[exit.bar].first_step, from.score - exit.price, is_extra});
}

// `place` has just come to a bar line.
static void branch(Places* places, const DrumPart* part, FormPlace place) {
  const PartBar* last = &part->bars[place.bar - 1];
  const PartSection* section = &part->sections[last->section];
  if (place.bar == section->end_bar) {
    for (int i = 0; i < section->exit_count; i++) {
      admit_exit(places, part, place, section->exits[i]);
    }
  } else if (section->end_bar < part->bar_count) {
    const bool ends_phrase = (place.bar - section->first_bar) % PHRASE_BARS == 0;
    const float price = EARLY_PRICE + (ends_phrase ? 0 : HURRIED_PRICE);
    const bool is_open = place.is_extra || !last->has_strokes;
    admit_exit(places, part, place,
               (Exit){section->end_bar, is_open ? EXTRA_SHARE * price : price});
  }
}

void places_pass(Places* places, const DrumPart* part, int steps) {
  const Places old = *places;
  places->count = 0;
  for (int i = 0; i < old.count; i++) {
    FormPlace place = moved_on(old.at[i], part, steps);
    place.is_extra &= part->bars[place.bar].section == part->bars[old.at[i].bar].section;
    if (!i || place.bar < part->bar_count) admit(places, place);
  }
  for (int i = 0; i < old.count; i++) {
    const FormPlace place = moved_on(old.at[i], part, steps);
    if (is_on_bar_line(place, part)) branch(places, part, place);
  }
}

// Where sections are drummed alike, it is chance that makes tonight's playing more like one.
static float most_gain(const DrumPart* part, const PartBar* charted, const PartBar* rival,
                       Hearing hearing) {
  if (charted->has_strokes != rival->has_strokes) return INFINITY;
  const float likeness = part->sections[charted->section].likeness[rival->section][hearing];
  return UNLIKE_GAIN * fmaxf(ALIKE - likeness, 0);
}

void places_hear(Places* places, const DrumPart* part, const HeardBeat* beat) {
  const FormPlace charted = places->at[0];
  const float own = evidence(part, charted.step, beat);
  for (FormPlace* rival = places->at + 1; rival < places->at + places->count; rival++) {
    const float most =
        most_gain(part, &part->bars[charted.bar], &part->bars[rival->bar], beat->hearing);
    rival->score += fminf(evidence(part, rival->step, beat) - own, most) - RIVAL_TOLL;
  }
  places_pass(places, part, beat->steps);
}

// A silence may be the song's end, and so never leads anywhere.
int places_choose(const Places* places, const DrumPart* part, int steps) {
  float best = places->at[0].score + JUMP_MARGIN;
  int bar = -1;
  for (int i = 1; i < places->count; i++) {
    const FormPlace place = moved_on(places->at[i], part, steps);
    if (place.score <= best || !is_on_bar_line(place, part)) continue;
    if (!part->bars[place.bar].has_strokes) continue;
    best = place.score;
    bar = place.bar;
  }
  return bar;
}
