#include "listen/stroke.h"

#include <string.h>

#include "model/numbers.h"

static const float USUAL_LEVEL = 90;    // velocity of accents, until the drummer shows theirs
static const float LEVEL_RISE = 0.3F;   // a level follows accents quickly,
static const float LEVEL_FALL = 0.02F;  // and quiet playing slowly
static const float GHOST_SHARE = 0.6F;  // of the snare's level: softer is a ghost note

void gatherer_init(Gatherer* gatherer) {
  *gatherer =
      (Gatherer){.opened_s = INFINITY, .kit_level = USUAL_LEVEL, .snare_level = USUAL_LEVEL};
}

void gatherer_add(Gatherer* gatherer, Hit hit) {
  gatherer->opened_s = fmin(gatherer->opened_s, hit.time_s);
  if (hit.velocity > gatherer->hits[hit.drum].velocity) gatherer->hits[hit.drum] = hit;
}

void gatherer_withdraw(Gatherer* gatherer, int note) {
  bool empty = true;
  for (Drum drum = 0; drum < DRUMS; drum++) {
    if (gatherer->hits[drum].note == note) gatherer->hits[drum] = (Hit){0};
    empty = empty && !gatherer->hits[drum].velocity;
  }
  if (empty) gatherer->opened_s = INFINITY;
}

double gatherer_due_s(const Gatherer* gatherer) { return gatherer->opened_s + STROKE_SPAN_S; }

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
  double moment = 0;
  double weight = 0;
  for (Drum drum = 0; drum < DRUMS; drum++) {
    const Hit* hit = &gatherer->hits[drum];
    moment += hit->velocity * (hit->time_s - gatherer->opened_s);
    weight += hit->velocity;
  }
  Stroke stroke = {.time_s = gatherer->opened_s + moment / weight};
  for (Drum drum = 0; drum < DRUMS; drum++) {
    const Hit* hit = &gatherer->hits[drum];
    stroke.velocity[drum] = hit->velocity;
    stroke.note[drum] = hit->note;
    stroke.lag_s[drum] = hit->velocity ? (float)(hit->time_s - stroke.time_s) : 0;
  }
  mark_accents(gatherer, &stroke);
  gatherer->opened_s = INFINITY;
  memset(gatherer->hits, 0, sizeof gatherer->hits);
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
