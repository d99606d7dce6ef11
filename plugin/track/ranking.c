#include "track/ranking.h"

#include "model/lanes.h"
#include "track/tuning.h"

enum {
  MOST_KIN = 4,       // so that one beat's variants cannot crowd out the other beats
  MOST_UNMETRED = 3,  // these all gain alike, so nothing else would thin them out
  INDEX_BITS = 10,
  STEPS_A_NAT = 2048,
  FARTHEST_NATS = 1000,
};
_Static_assert(MOST_CANDIDATES <= 1 << INDEX_BITS, "a key ends in its candidate's index");

// Each one's place is the number that beat it. Counting them has no branch to mispredict, and so
// is quicker than a sort.
static void put_in_order(const Candidate* candidates, int count, const Candidate** order) {
  IntLanes keys[MOST_CANDIDATES / LANES];
  const int groups = (count + LANES - 1) / LANES;
  float top = -INFINITY;
  for (int i = 0; i < count; i++) top = candidates[i].rank > top ? candidates[i].rank : top;
  for (int i = 0; i < groups * LANES; i++) {
    const float behind =
        i < count ? clampf(top - candidates[i].rank, 0, FARTHEST_NATS) : FARTHEST_NATS;
    keys[i / LANES][i % LANES] = (int32_t)(behind * STEPS_A_NAT) * (1 << INDEX_BITS) + i;
  }
  for (int group = 0; group < groups; group++) {
    IntLanes beaten = {0};
    for (const IntLanes* other = keys; other < keys + groups; other++) {
      const IntLanes own = keys[group];
      beaten -=
          (own > (*other)[0]) + (own > (*other)[1]) + (own > (*other)[2]) + (own > (*other)[3]);
    }
    for (int lane = 0; lane < LANES; lane++) {
      order[beaten[lane]] = &candidates[group * LANES + lane];
    }
  }
}

// The ramps of the metred survivors so far. The rest are zero, and kin to none.
typedef struct {
  int count;
  float w[MOST_READINGS], phase[MOST_READINGS];
} Kept;

// A ramp is redundant beside a better twin, or beside enough better kin.
static bool keep_unless_redundant(Kept* kept, Ramp ramp) {
  const float w = (float)ramp.w;
  const float phase = (float)wrap(ramp.phi, 1);
  IntLanes kin = {0};
  IntLanes twins = {0};
  for (int i = 0; i < kept->count; i += LANES) {
    const Lanes tempo_apart = lanes_abs(lanes_load(kept->w + i) - w);
    const Lanes apart = 0.5F - lanes_abs(0.5F - lanes_abs(lanes_load(kept->phase + i) - phase));
    kin += (tempo_apart < KIN_TEMPO * w) & (apart < KIN_BEATS);
    twins += (tempo_apart < TWIN_TEMPO * w) & (apart < TWIN_S * w);
  }
  if (lanes_count(kin + MOST_KIN * twins) >= MOST_KIN) return false;
  kept->w[kept->count] = w;
  kept->phase[kept->count++] = phase;
  return true;
}

int ranking_choose(const Candidate* candidates, int count, const Reading* pool, const Style* style,
                   Beam beam, Candidate* survivors) {
  const Candidate* order[MOST_CANDIDATES];
  put_in_order(candidates, count, order);
  Kept kept = {0};
  int chosen = 0;
  for (int i = 0; i < count && chosen < beam.most; i++) {
    if (chosen >= beam.fewest && order[i]->rank < order[0]->rank - beam.hopeless) break;
    const Ramp ramp = reading_ramp_after(&pool[order[i]->parent], order[i]->branch);
    if (!style_allows(style, ramp.w)) continue;
    const bool wanted = order[i]->branch.take == TAKE_UNMETRED ? chosen - kept.count < MOST_UNMETRED
                                                               : keep_unless_redundant(&kept, ramp);
    if (wanted) survivors[chosen++] = *order[i];
  }
  return chosen;
}
