#include "listen/echo.h"

#include "base/numbers.h"

static const float FAINT_DB = 4;        // under the drummer's strong strokes
static const float LEVEL_RISE = 0.3F;   // that level follows accents quickly,
static const float LEVEL_FALL = 0.03F;  // and quiet playing slowly,
static const float JUMP_DB = 6;         // but is never this far under the last stroke
static const double PRESENT_S = 1.2;    // after a strong stroke, faint ones are hi-hats and ghosts
static const double EARLY_S = 0.012;    // for the error in dating both
static const double ROOM_S = 0.05;      // for latency that the lead leaves out, and the air
static const double ON_TIME_S = 0.004;  // an echo is dated better than this, and people are looser
static const double DELAY_ALPHA = 0.25;
static const float PROMINENT_DB = 9;  // further under the loudest, ours may mask the drummer's
static const double FORGOTTEN_DB_A_SECOND = 6;
enum { JUDGED_ATTACKS = 6, MISSES_ALLOWED = 1 };
// After a count, so many attacks that miss ours show a drummer. One that does not undoes a share.
static const float DRUMMERS_MISSES = 3.5F, ON_TIME_SHARE = 0.4F;

void echo_init(Echo* echo) {
  *echo = (Echo){.drummer_db = -INFINITY, .strong_s = -INFINITY, .loudest_db = -INFINITY};
  for (int i = 0; i < MOST_ECHOES; i++) echo->sent_s[i] = -INFINITY;
}

void echo_expect(Echo* echo, double sent_s) {
  if (sent_s - echo->sent_s[echo->sent % MOST_ECHOES] < EARLY_S) return;
  echo->sent_s[++echo->sent % MOST_ECHOES] = sent_s;
}

void echo_await_drummer(Echo* echo) { echo->awaited_misses = DRUMMERS_MISSES; }

// How far an attack is from the nearest echo, or infinity if nothing of ours could have caused it.
static double miss_s(const Echo* echo, double time_s, double lead_s) {
  double least_s = INFINITY;
  for (int i = 0; i < MOST_ECHOES; i++) {
    const double late_s = time_s - echo->sent_s[i];
    const bool possible = late_s > -EARLY_S && late_s < fmax(lead_s, 0) + ROOM_S;
    if (possible && fabs(late_s - echo->delay_s) < fabs(least_s)) least_s = late_s - echo->delay_s;
  }
  return least_s;
}

static bool is_steady(const Echo* echo) {
  int misses = 0;
  for (int age = 0; age < JUDGED_ATTACKS; age++) misses += !(echo->on_time >> age & 1);
  return misses <= MISSES_ALLOWED;
}

static bool note_prominence(Echo* echo, const Attack* attack) {
  const float forgotten_db = (float)(FORGOTTEN_DB_A_SECOND * (attack->time_s - echo->heard_s));
  echo->loudest_db = fmaxf(echo->loudest_db - forgotten_db, attack->level_db);
  echo->heard_s = attack->time_s;
  return attack->level_db > echo->loudest_db - PROMINENT_DB;
}

static void learn_delay(Echo* echo, double missed_s) {
  const bool on_time = fabs(missed_s) < ON_TIME_S;
  echo->on_time = echo->on_time << 1 | on_time;
  if (on_time) {
    echo->delay_s += DELAY_ALPHA * missed_s;
  } else if (isfinite(missed_s) && !is_steady(echo)) {
    echo->delay_s += missed_s;
  }
}

static void learn_level(Echo* echo, float level_db) {
  const float before_db = fmaxf(echo->drummer_db, level_db - JUMP_DB);
  echo->drummer_db = blend(before_db, level_db, level_db > before_db ? LEVEL_RISE : LEVEL_FALL);
}

bool echo_admits(Echo* echo, const Attack* attack, double lead_s) {
  const double missed_s = miss_s(echo, attack->time_s, lead_s);
  const bool prominent = note_prominence(echo, attack);
  if (prominent || isinf(missed_s)) learn_delay(echo, missed_s);
  if (echo_awaits_drummer(echo) && (prominent || isinf(missed_s))) {
    const float step = fabs(missed_s) < ON_TIME_S ? ON_TIME_SHARE : -1;
    echo->awaited_misses = fminf(echo->awaited_misses + step, DRUMMERS_MISSES);
  }
  if (attack->time_s - echo->sent_s[echo->sent % MOST_ECHOES] > PRESENT_S) echo->awaited_misses = 0;
  if (echo_awaits_drummer(echo)) return !is_steady(echo);
  if (attack->level_db > echo->drummer_db - FAINT_DB) echo->strong_s = attack->time_s;
  if (attack->time_s - echo->strong_s > PRESENT_S && is_steady(echo)) return false;
  if (prominent) learn_level(echo, attack->level_db);
  return true;
}
