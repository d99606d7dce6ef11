#include "listen/echo.h"

#include "model/numbers.h"

static const float FAINT_DB = 6.5F;     // half way to a backing that is 12 dB under the drums
static const float LEVEL_RISE = 0.3F;   // the drummer's level follows accents quickly,
static const float LEVEL_FALL = 0.02F;  // and quiet playing slowly
static const float JUMP_DB = 6;         // but is never this far under the last stroke
static const double PRESENT_S = 1.2;    // after a strong stroke, faint ones are hi-hats and ghosts
static const double EARLY_S = 0.012;    // for the error in dating both
static const double ROOM_S = 0.05;      // for latency that the lead leaves out, and the air

void echo_init(Echo* echo) {
  *echo = (Echo){.drummer_db = -INFINITY, .strong_s = -INFINITY};
  for (int i = 0; i < MOST_ECHOES; i++) echo->sent_s[i] = -INFINITY;
}

void echo_expect(Echo* echo, double sent_s) {
  if (sent_s - echo->sent_s[echo->sent % MOST_ECHOES] < EARLY_S) return;
  echo->sent_s[++echo->sent % MOST_ECHOES] = sent_s;
}

static bool is_expected(const Echo* echo, double time_s, double lead_s) {
  for (int i = 0; i < MOST_ECHOES; i++) {
    const double late_s = time_s - echo->sent_s[i];
    if (late_s > -EARLY_S && late_s < fmax(lead_s, 0) + ROOM_S) return true;
  }
  return false;
}

bool echo_admits(Echo* echo, const Attack* attack, double lead_s) {
  const float level_db = attack->level_db;
  if (level_db > echo->drummer_db - FAINT_DB) echo->strong_s = attack->time_s;
  const bool present = attack->time_s - echo->strong_s < PRESENT_S;
  if (!present && is_expected(echo, attack->time_s, lead_s)) return false;
  const float before_db = fmaxf(echo->drummer_db, level_db - JUMP_DB);
  echo->drummer_db = blend(before_db, level_db, level_db > before_db ? LEVEL_RISE : LEVEL_FALL);
  return true;
}
