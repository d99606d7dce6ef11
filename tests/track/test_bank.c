// The bank's bookkeeping. How well it follows is tested on whole songs.
#include "../support/check.h"
#include "base/noise.h"
#include "track/new_readings.h"

static const Style STYLE = {4, false, SLOWEST_BPM, FASTEST_BPM, 0.5F};
static const SwitchCost NO_COST = {.ramp.w = 2, .ceiling = INFINITY};

TEST(the_best_candidates_survive_in_order_and_of_equals_the_earlier) {
  static Bank bank;
  Reading* pool = bank.pool;
  Noise noise = noise_seeded(1);
  for (int count = 1; count <= 24; count++) {
    Candidate candidates[MOST_READINGS];
    Candidate survivors[MOST_READINGS];
    for (int i = 0; i < count; i++) {
      reading_init(&pool[i], (Ramp){0, 0, 0.7 * pow(1.08, i)}, 0.01F, 0, 0);  // no two agree
      const float rank = (float)-floor(pow(1e5, noise_uniform(&noise))) / 128;
      candidates[i] = (Candidate){{.take = TAKE_STRAY}, rank, i};
    }
    const Beam beam = {count, count, INFINITY};
    CHECK_EQUAL(ranking_choose(candidates, count, pool, &STYLE, beam, survivors), count);
    for (const Candidate* next = survivors + 1; next < survivors + count; next++) {
      CHECK(next[-1].rank > next->rank ||
            (next[-1].rank == next->rank && next[-1].parent < next->parent));
    }
  }
}

// How many survive of ten readings of one tempo, each `apart_beats` later than the one before.
static int survivors_of_one_beat(double apart_beats, bool in_lineage) {
  enum { READINGS = 10 };
  static Bank bank;
  Reading* pool = bank.pool;
  Candidate candidates[READINGS];
  Candidate survivors[READINGS];
  for (int i = 0; i < READINGS; i++) {
    reading_init(&pool[i], (Ramp){.phi = -apart_beats * i, .w = 1}, 0.01F, 0, 0);
    pool[i].descendant = in_lineage;
    candidates[i] = (Candidate){{.take = TAKE_STRAY}, (float)-i, i};
  }
  const Beam beam = {READINGS, READINGS, INFINITY};
  return ranking_choose(candidates, READINGS, pool, &STYLE, beam, survivors);
}

TEST(a_beat_keeps_few_variants_and_no_twins_and_the_songs_own_beat_keeps_more) {
  CHECK_EQUAL(survivors_of_one_beat(0.01, false), 3);
  CHECK_EQUAL(survivors_of_one_beat(0.01, true), 6);
  CHECK_EQUAL(survivors_of_one_beat(0.0005, true), 1);
}

TEST(a_strokes_work_is_spread_over_more_steps_the_wider_the_bank_is) {
  static Bank bank;
  bank_clear(&bank);
  int steps[64] = {0};
  for (int n = 0; n < COUNT_OF(steps); n++) {
    Stroke stroke = {.time_s = 1 + 0.25 * n, .accent[VOICE_HAT] = 80};
    if (n % 2 == 0) stroke.accent[n % 4 ? VOICE_SNARE : VOICE_KICK] = 100;
    new_readings_add(&bank, stroke.time_s, &STYLE);
    bank_hear(&bank, &stroke, &STYLE);
    for (; bank_is_busy(&bank); steps[n]++) bank_work(&bank, &NO_COST);
    CHECK_BETWEEN(steps[n], 2, 7);
  }
  CHECK_EQUAL(bank.strokes, COUNT_OF(steps));
  CHECK(steps[1] >= 6);
  CHECK(steps[COUNT_OF(steps) - 1] <= 4);
}
