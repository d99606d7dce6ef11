#include "app/playback/take_feed.h"

static const double CUE_BEATS = 0.5;    // before bar 1
static const double REVISED_BEATS = 8;  // for so long, the song's first bar may yet be renumbered

bool take_feed_next(TakeFeed* feed, TakenHit* hit) {
  const int i = ring_front(&feed->ring, FED_HITS);
  if (i < 0) return false;
  *hit = feed->hits[i];
  ring_pop(&feed->ring);
  return true;
}

void take_feed_begin(TakeFeed* feed, const Engine* engine, unsigned take) {
  feed->progress = (TakeProgress){.take = take, .is_on = true};
  feed->origin_s = engine_now_s(engine);
}

void take_feed_hear(TakeFeed* feed, Hit hit) {
  const int i = feed->progress.is_on ? ring_back(&feed->ring, FED_HITS) : -1;
  if (i < 0) return;
  hit.time_s -= feed->origin_s;
  feed->hits[i] = (TakenHit){feed->progress.take, hit};
  ring_push(&feed->ring);
}

// The backing has shown where bar 1 is, which matters most after Go. A recording that is played
// along with may change its tempo on any beat, so its very first is taken.
static void note_cue(TakeFeed* feed, const BeatMode* mode, const Status* status) {
  TakeProgress* progress = &feed->progress;
  const Clip* clip = mode->backing.clip;
  const bool has_backing = clip && (clip->recording || (clip->notes.channels && !clip->is_unheard));
  const bool is_final = mode->purpose == PURPOSE_PLAY_ALONG
                            ? progress->cue.w > 0 && feed->cued == mode->starts
                            : status->position > REVISED_BEATS;
  if (!has_backing || status->bpm <= 0 || status->position < 0 || is_final) return;
  const double w = status->bpm / 60;
  progress->cue = (Ramp){progress->length_s - (status->position + CUE_BEATS) / w, -CUE_BEATS, w};
  feed->cued = mode->starts;
}

void take_feed_follow(TakeFeed* feed, const Engine* engine, const Status* status) {
  if (!feed->progress.is_on) return;
  feed->progress.length_s = engine_now_s(engine) - feed->origin_s;
  feed->progress.is_on = engine->beat.purpose != PURPOSE_PERFORM;
  if (feed->progress.is_on) note_cue(feed, &engine->beat, status);
}
