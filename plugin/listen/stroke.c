#include "listen/stroke.h"

#include <string.h>

#include "base/numbers.h"

static const float USUAL_LEVEL = 90;    // velocity of accents, until the drummer shows theirs
static const float LEVEL_RISE = 0.3F;   // a level follows accents quickly,
static const float LEVEL_FALL = 0.02F;  // and quiet playing slowly
static const float GHOST_SHARE = 0.6F;  // of the snare's level: softer is a ghost note

void gatherer_init(Gatherer* gatherer) {
  *gatherer = (Gatherer){.kit_level = USUAL_LEVEL, .snare_level = USUAL_LEVEL};
}

void gatherer_add(Gatherer* gatherer, Hit hit) {
  int i = 0;
  while (i < gatherer->count && hit.time_s >= gatherer->open[i].opened_s + STROKE_SPAN_S) i++;
  if (i == MOST_OPEN_STROKES) return;
  if (i == gatherer->count) {
    gatherer->open[gatherer->count++] = (OpenStroke){.opened_s = hit.time_s};
  }
  Hit* loudest = &gatherer->open[i].hits[hit.drum];
  if (hit.velocity > loudest->velocity) *loudest = hit;
}

void gatherer_withdraw(Gatherer* gatherer, int note) {
  if (!gatherer->count) return;
  Hit* hits = gatherer->open[gatherer->count - 1].hits;
  bool empty = true;
  for (Drum drum = 0; drum < DRUMS; drum++) {
    if (hits[drum].note == note) hits[drum] = (Hit){0};
    empty = empty && !hits[drum].velocity;
  }
  if (empty) gatherer->count--;
}

double gatherer_due_s(const Gatherer* gatherer) {
  return gatherer->count ? gatherer->open[0].opened_s + STROKE_SPAN_S : INFINITY;
}

static float follow_level(float level, float velocity) {
  return blend(level, velocity, velocity > level ? LEVEL_RISE : LEVEL_FALL);
}

static Voice voice_of(const Gatherer* gatherer, Drum drum, float velocity) {
  if (drum == DRUM_OTHER) return VOICE_TOM;
  if (drum == DRUM_SNARE && velocity < GHOST_SHARE * gatherer->snare_level) return VOICE_GHOST;
  return (Voice)drum;
}

static void mark_accents(Gatherer* gatherer, Stroke* stroke) {
  int loudest = 0;
  for (Drum drum = 0; drum < DRUMS; drum++) loudest = max_int(loudest, stroke->velocity[drum]);
  gatherer->kit_level = follow_level(gatherer->kit_level, (float)loudest);
  for (Drum drum = 0; drum < DRUMS; drum++) {
    const float velocity = stroke->velocity[drum];
    if (velocity == 0) continue;
    if (drum == DRUM_SNARE) gatherer->snare_level = follow_level(gatherer->snare_level, velocity);
    stroke->accent[voice_of(gatherer, drum, velocity)] =
        (uint8_t)clampf(USUAL_ACCENT * velocity / gatherer->kit_level, 1, UINT8_MAX);
  }
}

Stroke gatherer_take(Gatherer* gatherer) {
  const OpenStroke open = gatherer->open[0];
  memmove(gatherer->open, gatherer->open + 1, (size_t)--gatherer->count * sizeof open);
  double moment = 0;
  double weight = 0;
  for (Drum drum = 0; drum < DRUMS; drum++) {
    const Hit* hit = &open.hits[drum];
    moment += hit->velocity * (hit->time_s - open.opened_s);
    weight += hit->velocity;
  }
  Stroke stroke = {.time_s = open.opened_s + moment / weight};
  for (Drum drum = 0; drum < DRUMS; drum++) {
    const Hit* hit = &open.hits[drum];
    stroke.velocity[drum] = hit->velocity;
    stroke.note[drum] = hit->note;
    stroke.lag_s[drum] = hit->velocity ? (float)(hit->time_s - stroke.time_s) : 0;
  }
  mark_accents(gatherer, &stroke);
  return stroke;
}

Drum stroke_lone_drum(const Stroke* stroke) {
  Drum found = DRUMS;
  for (Drum drum = 0; drum < DRUMS; drum++) {
    if (!stroke->velocity[drum]) continue;
    if (found != DRUMS) return DRUMS;
    found = drum;
  }
  return found;
}
