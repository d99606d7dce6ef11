#include "mic/kit_presence.h"

#include "base/numbers.h"

enum { HOPS_A_BLOCK = 12, FIRST_MIDDLE = 1, LAST_MIDDLE = 3 };  // above the kick, below the cymbals

static const double WEIGHED_S = 2.5;
static const double FLOOR_S = FLOOR_BLOCKS * HOPS_A_BLOCK / HOPS_A_SECOND;
static const float STRONG_DB = 6;  // under the second loudest: the loudest may be a bang
static const float SILENCE = 1e-12F;

// By how much strong strokes must be above the quietest tenth of the time to be a kit's, and above
// half of it to be drums at all, if the detector is certain of them; and how much more if it has no
// idea.
static const float OVER_QUIETEST_DB = 29, QUIETEST_DOUBT_DB = 30;
static const float OVER_MEDIAN_DB = 1, MEDIAN_DOUBT_DB = 60;
static const float PLAIN_DB = 8;  // more than both, and no record comes near it

// Far under the kit that has been heard, a sound is less like it. That is slowly forgotten.
static const float UNDER_KIT_DB = 14, FORGOTTEN_DB_A_SECOND = 0.002F;

static const double GRACE_S = 2.5;  // for which drums are taken to go on: cymbals may fill the gaps
enum { SETTLED_ATTACKS = 8 };       // in a row, show that something else is playing,
static const double SETTLED_S = 4;  // which may go on under a count for so long

void kit_presence_hear(KitPresence* presence, const Timbre* hop) {
  for (int r = FIRST_MIDDLE; r <= LAST_MIDDLE; r++) presence->gathered += hop->power[r];
  if (++presence->hops % HOPS_A_BLOCK) return;
  presence->floor[presence->hops / HOPS_A_BLOCK % FLOOR_BLOCKS] = presence->gathered / HOPS_A_BLOCK;
  presence->gathered = 0;
}

// The power that so many of the latest blocks are at or under. It is found without sorting.
static float power_of_rank(const KitPresence* presence, int latest, int rank) {
  float blocks[FLOOR_BLOCKS];
  for (int i = 0; i < latest; i++) {
    blocks[i] = presence->floor[(presence->hops / HOPS_A_BLOCK - (unsigned)i) % FLOOR_BLOCKS];
  }
  float power = INFINITY;
  for (int i = 0; i < latest; i++) {
    int up_to = 0;
    for (int j = 0; j < latest; j++) up_to += blocks[j] <= blocks[i];
    if (up_to >= rank) power = fminf(power, blocks[i]);
  }
  return power;
}

static float db_of(float power) { return 10 * log10f(power + SILENCE); }

typedef struct {
  float level_db, certainty;
} Strong;

// The usual level and certainty of the strong attacks up to a time.
static Strong strong_attacks(const KitPresence* presence, double now_s) {
  float levels_db[WEIGHED_ATTACKS];
  float loudest_db = -INFINITY;
  float second_db = -INFINITY;
  for (unsigned i = 0; i < WEIGHED_ATTACKS; i++) {
    const bool counts = i < presence->attacks && presence->recent[i].time_s > now_s - WEIGHED_S;
    levels_db[i] = counts ? presence->recent[i].level_db : -INFINITY;
    second_db = fmaxf(second_db, fminf(levels_db[i], loudest_db));
    loudest_db = fmaxf(loudest_db, levels_db[i]);
  }
  Strong strong = {isinf(second_db) ? loudest_db : second_db, 0};
  for (int i = 0, count = 0; i < WEIGHED_ATTACKS; i++) {
    if (levels_db[i] < strong.level_db - STRONG_DB) continue;
    strong.certainty += (presence->recent[i].certainty - strong.certainty) / (float)++count;
  }
  return strong;
}

static void remember(KitPresence* presence, const Attack* attack) {
  const double last_s =
      presence->recent[(presence->attacks + WEIGHED_ATTACKS - 1) % WEIGHED_ATTACKS].time_s;
  if (!presence->attacks || attack->time_s - last_s > WEIGHED_S) presence->began_s = attack->time_s;
  presence->recent[presence->attacks++ % WEIGHED_ATTACKS] =
      (WeighedAttack){attack->time_s, attack->level_db, fminf(attack->certainty, 1)};
}

// A plain kit sets the level even if it is lower, since the gain may have been turned down.
static Resemblance by_level(KitPresence* presence, Resemblance resemblance, bool is_plain,
                            float level_db, double now_s) {
  const float forgotten_db = FORGOTTEN_DB_A_SECOND * (float)(now_s - presence->kit_s);
  const float kit_db = presence->kit_s > 0 ? presence->kit_db - forgotten_db : -INFINITY;
  if (resemblance == LIKE_A_KIT && (is_plain || level_db > kit_db)) {
    presence->kit_db = level_db;
    presence->kit_s = now_s;
    return resemblance;
  }
  if (level_db >= kit_db - UNDER_KIT_DB) return resemblance;
  return resemblance == LIKE_A_KIT ? LIKE_A_RECORD : LIKE_NO_DRUMS;
}

static Resemblance over_time(KitPresence* presence, Resemblance now, double now_s) {
  if (now != LIKE_NO_DRUMS) presence->drums_until_s = now_s + GRACE_S;
  const Resemblance held =
      now == LIKE_NO_DRUMS && now_s < presence->drums_until_s ? LIKE_A_RECORD : now;
  Resemblance settled = held;
  for (Resemblance resemblance = LIKE_A_RECORD; resemblance < RESEMBLANCES; resemblance++) {
    int* in_a_row = &presence->of[resemblance].in_a_row;
    *in_a_row = held >= resemblance ? min_int(*in_a_row + 1, SETTLED_ATTACKS) : 0;
    if (*in_a_row == SETTLED_ATTACKS) presence->of[resemblance].until_s = now_s + SETTLED_S;
    if (now_s < presence->of[resemblance].until_s && resemblance > settled) settled = resemblance;
  }
  return settled;
}

// Just after a sound has begun, the silence before it says nothing of what is between its attacks.
void kit_presence_judge(KitPresence* presence, Attack* attack) {
  const double now_s = attack->time_s;
  remember(presence, attack);
  const bool is_new = now_s - presence->began_s < FLOOR_S;
  const float of_late = power_of_rank(presence, FLOOR_BLOCKS / 4, 2);
  const float quietest = power_of_rank(presence, FLOOR_BLOCKS, FLOOR_BLOCKS / 8);
  const float quietest_db = db_of(fmaxf(quietest, is_new ? of_late : 0));
  const float median_db =
      db_of(fmaxf(power_of_rank(presence, FLOOR_BLOCKS, FLOOR_BLOCKS / 2), of_late));
  const Strong strong = strong_attacks(presence, now_s);
  const float doubt = 1 - strong.certainty;
  const float drums_db = strong.level_db - median_db - OVER_MEDIAN_DB - doubt * MEDIAN_DOUBT_DB;
  const float kit_db = strong.level_db - quietest_db - OVER_QUIETEST_DB - doubt * QUIETEST_DOUBT_DB;
  attack->clearance_db = attack->level_db - median_db;
  attack->resemblance = drums_db < 0 ? LIKE_NO_DRUMS : kit_db < 0 ? LIKE_A_RECORD : LIKE_A_KIT;
  if (is_new) return;
  const bool is_plain = fminf(drums_db, kit_db) > PLAIN_DB;
  attack->resemblance = over_time(
      presence, by_level(presence, attack->resemblance, is_plain, strong.level_db, now_s), now_s);
}
