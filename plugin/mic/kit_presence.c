#include "mic/kit_presence.h"

#include "base/numbers.h"

enum { HOPS_A_BLOCK = 12, FIRST_MIDDLE = 1, LAST_MIDDLE = 3 };  // above the kick, below the cymbals

static const double WEIGHED_S = 2.5;
static const float LEAST_CLEARANCE_DB = 21;  // of its strong strokes, over the floor
static const float STRONG_DB = 6;            // under the second loudest: the loudest may be a bang
static const float LEAST_CERTAINTY = 0.78F;  // the mean of those
static const float SILENCE = 1e-12F;
enum { OTHER_SOUND_ATTACKS = 3 };       // in a row, show that something else is playing,
static const double OTHER_SOUND_S = 4;  // which is then allowed for during so long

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

// The median; or just after a record has begun, what that has not fallen under.
static float floor_db(const KitPresence* presence) {
  return 10 * log10f(SILENCE + fmaxf(power_of_rank(presence, FLOOR_BLOCKS, FLOOR_BLOCKS / 2),
                                     power_of_rank(presence, FLOOR_BLOCKS / 4, 2)));
}

static bool sounds_like_a_kit(KitPresence* presence, const Attack* attack, float between_db) {
  const int newest = (int)(presence->attacks++ % WEIGHED_ATTACKS);
  presence->recent[newest].time_s = attack->time_s;
  presence->recent[newest].level_db = attack->level_db;
  presence->recent[newest].certainty = fminf(attack->certainty, 1);
  float levels_db[WEIGHED_ATTACKS];
  float loudest_db = -INFINITY;
  float second_db = -INFINITY;
  for (unsigned i = 0; i < WEIGHED_ATTACKS; i++) {
    const bool counts =
        i < presence->attacks && presence->recent[i].time_s > attack->time_s - WEIGHED_S;
    levels_db[i] = counts ? presence->recent[i].level_db : -INFINITY;
    second_db = fmaxf(second_db, fminf(levels_db[i], loudest_db));
    loudest_db = fmaxf(loudest_db, levels_db[i]);
  }
  const float strong_db = isinf(second_db) ? loudest_db : second_db;
  float lead = 0;
  for (int i = 0; i < WEIGHED_ATTACKS; i++) {
    if (levels_db[i] > strong_db - STRONG_DB)
      lead += presence->recent[i].certainty - LEAST_CERTAINTY;
  }
  return lead > 0 && strong_db - between_db > LEAST_CLEARANCE_DB;
}

// The other sound goes on under a count, and must not be joined then.
void kit_presence_judge(KitPresence* presence, Attack* attack) {
  const float between_db = floor_db(presence);
  const bool is_kit = sounds_like_a_kit(presence, attack, between_db);
  presence->others = is_kit ? 0 : min_int(presence->others + 1, OTHER_SOUND_ATTACKS);
  if (presence->others == OTHER_SOUND_ATTACKS) presence->until_s = attack->time_s + OTHER_SOUND_S;
  attack->clearance_db = attack->level_db - between_db;
  attack->is_doubtful = !is_kit || attack->time_s < presence->until_s;
}
