#include "listen/stroke.h"

#include <string.h>

#include "base/numbers.h"

static const float USUAL_LEVEL = 90;    // velocity of accents, until the drummer shows theirs
static const float LEVEL_RISE = 0.3F;   // a level follows accents quickly,
static const float LEVEL_FALL = 0.02F;  // and quiet playing slowly
static const float GHOST_SHARE = 0.6F;  // of the snare's level: softer is a ghost note

void stroke_builder_init(StrokeBuilder* builder) {
  *builder = (StrokeBuilder){.kit_level = USUAL_LEVEL, .snare_level = USUAL_LEVEL};
}

void stroke_builder_add(StrokeBuilder* builder, Hit hit) {
  int i = 0;
  while (i < builder->count && hit.time_s >= builder->open[i].opened_s + STROKE_SPAN_S) i++;
  if (i == MOST_OPEN_STROKES) return;
  if (i == builder->count) {
    builder->open[builder->count++] = (OpenStroke){.opened_s = hit.time_s};
  }
  Hit* loudest = &builder->open[i].hits[hit.drum];
  if (hit.velocity > loudest->velocity) *loudest = hit;
}

static bool is_empty(const OpenStroke* stroke) {
  for (Drum drum = 0; drum < DRUMS; drum++) {
    if (stroke->hits[drum].velocity) return false;
  }
  return true;
}

void stroke_builder_withdraw(StrokeBuilder* builder, Strays strays) {
  int kept = 0;
  for (int i = 0; i < builder->count; i++) {
    Hit* hit = &builder->open[i].hits[strays.drum];
    const bool is_newest = i == builder->count - 1;
    if (hit->note == strays.note && (is_newest || hit->velocity <= strays.loudest)) *hit = (Hit){0};
    if (!is_empty(&builder->open[i])) builder->open[kept++] = builder->open[i];
  }
  builder->count = kept;
}

bool stroke_withdraw(Stroke* stroke, Strays strays) {
  const uint8_t velocity = stroke->velocity[strays.drum];
  if (stroke->time_s < strays.since_s || stroke->note[strays.drum] != strays.note) return false;
  if (!velocity || velocity > strays.loudest) return false;
  stroke->velocity[strays.drum] = stroke->accent[strays.drum] = 0;
  return true;
}

double stroke_builder_due_s(const StrokeBuilder* builder) {
  return builder->count ? builder->open[0].opened_s + STROKE_SPAN_S : INFINITY;
}

static float follow_level(float level, float velocity) {
  return blend(level, velocity, velocity > level ? LEVEL_RISE : LEVEL_FALL);
}

static Voice voice_of(const StrokeBuilder* builder, Drum drum, float velocity) {
  if (drum == DRUM_OTHER) return VOICE_TOM;
  if (drum == DRUM_SNARE && velocity < GHOST_SHARE * builder->snare_level) return VOICE_GHOST;
  return (Voice)drum;
}

static void mark_accents(StrokeBuilder* builder, Stroke* stroke) {
  int loudest = 0;
  for (Drum drum = 0; drum < DRUMS; drum++) loudest = max_int(loudest, stroke->velocity[drum]);
  builder->kit_level = follow_level(builder->kit_level, (float)loudest);
  for (Drum drum = 0; drum < DRUMS; drum++) {
    const float velocity = stroke->velocity[drum];
    if (velocity == 0) continue;
    if (drum == DRUM_SNARE) builder->snare_level = follow_level(builder->snare_level, velocity);
    stroke->accent[voice_of(builder, drum, velocity)] =
        (uint8_t)clampf(USUAL_ACCENT * velocity / builder->kit_level, 1, UINT8_MAX);
  }
}

Stroke stroke_builder_take(StrokeBuilder* builder) {
  const OpenStroke open = builder->open[0];
  memmove(builder->open, builder->open + 1, (size_t)--builder->count * sizeof open);
  double moment = 0;
  double weight = 0;
  for (Drum drum = 0; drum < DRUMS; drum++) {
    const Hit* hit = &open.hits[drum];
    moment += hit->velocity * (hit->time_s - open.opened_s);
    weight += hit->velocity;
  }
  Stroke stroke = {.time_s = open.opened_s + moment / weight,
                   .known = KNOWN_AS_LAST,
                   .sounded.level_db = INT8_MIN};
  for (Drum drum = 0; drum < DRUMS; drum++) {
    const Hit* hit = &open.hits[drum];
    stroke.velocity[drum] = hit->velocity;
    stroke.note[drum] = hit->note;
    if (hit->velocity && hit->known < stroke.known) stroke.known = hit->known;
    if (hit->velocity && hit->sounded.level_db >= stroke.sounded.level_db) {
      stroke.sounded = hit->sounded;
    }
    stroke.lag_s[drum] = hit->velocity ? (float)(hit->time_s - stroke.time_s) : 0;
  }
  mark_accents(builder, &stroke);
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
