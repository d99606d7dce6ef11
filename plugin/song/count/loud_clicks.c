#include "song/count/loud_clicks.h"

#include <string.h>

#include "base/numbers.h"

static const double UNEVEN_SHARE = 0.04, UNEVEN_S = 0.025;  // by which a click may miss its step
static const double APART_STEPS = 1.4;  // before the first, in which nothing may be as loud
enum {
  LEAST_LEAD_DB = 3,    // of the faintest click over any other sound,
  STICKS_LEAD_DB = -3,  // or of the sticks over one that is plainly none
  WIDEST_SPREAD_DB = 9,
};

void recent_sounds_add(RecentSounds* recent, const Stroke* stroke) {
  recent->count = min_int(recent->count + 1, KEPT_SOUNDS);
  memmove(recent->at + 1, recent->at, (KEPT_SOUNDS - 1) * sizeof(RecentSound));
  recent->at[0] =
      (RecentSound){stroke->time_s, stroke->sounded.level_db, stroke->sounded.clearance_db,
                    stroke->velocity[DRUM_SNARE] && stroke->note[DRUM_SNARE] == KIT_SIDE_STICK};
}

// Is NULL if there is none.
static const RecentSound* loudest_near(const RecentSounds* recent, double time_s, double step_s) {
  const RecentSound* loudest = NULL;
  for (const RecentSound* sound = recent->at; sound < recent->at + recent->count; sound++) {
    if (fabs(sound->time_s - time_s) > UNEVEN_S + UNEVEN_SHARE * step_s) continue;
    if (!loudest || sound->level_db > loudest->level_db) loudest = sound;
  }
  return loudest;
}

static bool is_click(const LoudClicks* clicks, const RecentSound* sound) {
  for (int i = 0; i < LOUD_CLICKS; i++) {
    if (clicks->times_s[i] == sound->time_s) return true;
  }
  return false;
}

static bool stand_out(const RecentSounds* recent, int faintest_db, double since_s,
                      LoudClicks* clicks) {
  clicks->background_db = INT8_MIN;
  for (const RecentSound* sound = recent->at; sound < recent->at + recent->count; sound++) {
    if (sound->time_s < since_s || is_click(clicks, sound)) continue;
    const bool is_other_kind = 2 * clicks->sticks > LOUD_CLICKS && !sound->is_stick;
    if (faintest_db - sound->level_db < (is_other_kind ? STICKS_LEAD_DB : LEAST_LEAD_DB)) {
      return false;
    }
    clicks->background_db = max_int(clicks->background_db, sound->level_db + LEAST_LEAD_DB);
  }
  clicks->background_db = min_int(clicks->background_db, faintest_db - LEAST_LEAD_DB);
  return true;
}

static bool try_first(const RecentSounds* recent, const RecentSound* first, LoudClicks* clicks) {
  const double step_s = (recent->at[0].time_s - first->time_s) / (LOUD_CLICKS - 1);
  if (step_s < 60.0 / FASTEST_BPM || step_s > 60.0 / SLOWEST_BPM) return false;
  int faintest_db = INT8_MAX;
  int loudest_db = INT8_MIN;
  *clicks = (LoudClicks){.clearance_db = INT8_MAX};
  for (int i = 0; i < LOUD_CLICKS; i++) {
    const RecentSound* click = loudest_near(recent, first->time_s + i * step_s, step_s);
    if (!click) return false;
    clicks->times_s[i] = click->time_s;
    clicks->sticks += click->is_stick;
    clicks->clearance_db = min_int(clicks->clearance_db, click->clearance_db);
    faintest_db = min_int(faintest_db, click->level_db);
    loudest_db = max_int(loudest_db, click->level_db);
  }
  return is_click(clicks, recent->at) && loudest_db - faintest_db <= WIDEST_SPREAD_DB &&
         stand_out(recent, faintest_db, first->time_s - APART_STEPS * step_s, clicks);
}

bool loud_clicks_find(const RecentSounds* recent, LoudClicks* clicks) {
  for (int first = LOUD_CLICKS - 1; first < recent->count; first++) {
    if (try_first(recent, &recent->at[first], clicks)) return true;
  }
  return false;
}
