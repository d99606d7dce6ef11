#include "track/ranking.h"

#include "base/vector.h"
#include "track/tuning.h"

#define STEPS_A_NAT 2048
enum {
  MOST_VARIANTS = 3,     // so that one beat's variants cannot crowd out the other beats,
  MOST_DESCENDANTS = 6,  // though the song's own needs more to come through a fill
  MOST_UNMETRED = 3,     // these all gain alike, so nothing else would thin them out
  FARTHEST_NATS = 1000,
  INDEX_BITS = 10,
  DIGIT_BITS = 7,
  DIGITS = 3,
};
_Static_assert(MOST_CANDIDATES <= 1 << INDEX_BITS, "a key ends in its candidate's index");
_Static_assert((FARTHEST_NATS * STEPS_A_NAT) >> (DIGITS * DIGIT_BITS) == 0, "the digits suffice");

static uint32_t digit_of(uint32_t key, int digit) {
  return (key >> (INDEX_BITS + digit * DIGIT_BITS)) % (1U << DIGIT_BITS);
}

// Keeps the order of those that are equal in it.
static void sort_by_digit(uint32_t* keys, int count, int digit) {
  uint32_t before[MOST_CANDIDATES];
  uint16_t ends[1 << DIGIT_BITS] = {0};
  for (int i = 0; i < count; i++) {
    before[i] = keys[i];
    ends[digit_of(keys[i], digit)]++;
  }
  uint16_t end = 0;
#pragma GCC unroll 8
  for (int value = 0; value < COUNT_OF(ends); value++) ends[value] = end += ends[value];
  for (int i = count - 1; i >= 0; i--) keys[--ends[digit_of(before[i], digit)]] = before[i];
}

// A radix sort, since it has no branch to mispredict.
static void put_in_order(const Candidate* candidates, int count, const Candidate** order) {
  uint32_t keys[MOST_CANDIDATES];
  float top = -INFINITY;
  for (int i = 0; i < count; i++) top = candidates[i].rank > top ? candidates[i].rank : top;
  for (int i = 0; i < count; i++) {
    const float behind = clampf(top - candidates[i].rank, 0, FARTHEST_NATS);
    keys[i] = (uint32_t)(behind * STEPS_A_NAT) << INDEX_BITS | (uint32_t)i;
  }
#pragma GCC unroll 3
  for (int digit = 0; digit < DIGITS; digit++) sort_by_digit(keys, count, digit);
  for (int i = 0; i < count; i++) order[i] = &candidates[keys[i] % (1U << INDEX_BITS)];
}

// The ramps of the metred survivors so far. The rest are zero, and agree with none.
typedef struct {
  int count;
  float w[MOST_READINGS], phase[MOST_READINGS];
} Kept;

// A ramp is redundant beside a better twin, or beside enough better variants of its beat.
static bool keep_unless_redundant(Kept* kept, Ramp ramp, int most_agreeing) {
  const float w = (float)ramp.w;
  const float phase = (float)wrap(ramp.phi, 1);
  IntVector agreeing = {0};
  IntVector twins = {0};
  for (int i = 0; i < kept->count; i += LANES) {
    const Vector tempo_apart = vector_abs(vector_load(kept->w + i) - w);
    const Vector apart = 0.5F - vector_abs(0.5F - vector_abs(vector_load(kept->phase + i) - phase));
    agreeing += (tempo_apart < AGREE_TEMPO * w) & (apart < AGREE_BEATS);
    twins += (tempo_apart < TWIN_TEMPO * w) & (apart < TWIN_S * w);
  }
  if (vector_count(agreeing + most_agreeing * twins) >= most_agreeing) return false;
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
    const Reading* parent = &pool[order[i]->parent];
    const Ramp ramp = reading_ramp_after(parent, order[i]->branch);
    if (!style_allows(style, ramp.w)) continue;
    const int most_agreeing = parent->descendant ? MOST_DESCENDANTS : MOST_VARIANTS;
    const bool wanted = order[i]->branch.take == TAKE_UNMETRED
                            ? chosen - kept.count < MOST_UNMETRED
                            : keep_unless_redundant(&kept, ramp, most_agreeing);
    if (wanted) survivors[chosen++] = *order[i];
  }
  return chosen;
}
