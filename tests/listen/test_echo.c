#include "../support/check.h"
#include "base/noise.h"
#include "listen/echo.h"

static const double EIGHTH_S = 0.25, LEAD_S = 0.02, AIR_S = 0.03;

typedef struct {
  Echo echo;
  Noise noise;
  double now_s;
} Hall;

typedef struct {
  float db;         ///< on the beats, and 15 dB less between
  double spread_s;  ///< around the time at which ours come back
  int sent_every;   ///< we play on every so many eighths
} Playing;

static const Playing DRUMMER = {-10, 0.01, 1};

// Returns the longest time for which no attack was admitted.
static double play(Hall* hall, Playing playing, double seconds) {
  double admitted_s = hall->now_s, longest_s = 0;
  for (int eighth = 0; eighth < seconds / EIGHTH_S; eighth++) {
    if (eighth % playing.sent_every == 0) echo_expect(&hall->echo, hall->now_s);
    const Attack attack = {
        .time_s = hall->now_s + AIR_S + playing.spread_s * noise_normal(&hall->noise),
        .level_db = playing.db - (eighth % 2 ? 15.0F : 0) + (float)noise_normal(&hall->noise)};
    if (echo_admits(&hall->echo, &attack, LEAD_S)) admitted_s = hall->now_s;
    longest_s = fmax(longest_s, hall->now_s - admitted_s);
    hall->now_s += EIGHTH_S;
  }
  return longest_s;
}

static Hall after_a_chorus(int seed) {
  Hall hall = {.noise = noise_seeded((uint64_t)seed)};
  echo_init(&hall.echo);
  CHECK_EQUAL(play(&hall, DRUMMER, 20), 0);
  return hall;
}

TEST(faint_attacks_at_a_steady_distance_from_ours_are_shut_out_until_the_drummer_is_back) {
  for (int seed = 0; seed < 50; seed++) {
    Hall hall = after_a_chorus(seed);
    CHECK_BETWEEN(play(&hall, (Playing){-22, 0.0012, 1}, 14), 10, 14);
    CHECK_EQUAL(play(&hall, DRUMMER, 4), 0);
  }
}

TEST(a_quiet_verse_is_too_loose_to_be_an_echo) {
  for (int seed = 0; seed < 50; seed++) {
    Hall hall = after_a_chorus(seed);
    CHECK_BETWEEN(play(&hall, (Playing){-22, 0.01, 1}, 60), 0, 3);
  }
}

TEST(a_drum_machine_is_heard_while_it_is_loud_or_plays_what_we_do_not) {
  Hall hall = after_a_chorus(1);
  CHECK_EQUAL(play(&hall, (Playing){-10, 0, 1}, 30), 0);
  CHECK_EQUAL(play(&hall, (Playing){-22, 0, 2}, 30), 0);
}

TEST(after_a_count_even_loud_echoes_are_shut_out_and_a_drummer_is_soon_told_from_them) {
  for (int seed = 0; seed < 50; seed++) {
    Hall hall = after_a_chorus(seed);
    echo_await_drummer(&hall.echo);
    CHECK_BETWEEN(play(&hall, (Playing){-4, 0.0012, 1}, 14), 10, 14);
    CHECK(echo_awaits_drummer(&hall.echo));
    play(&hall, DRUMMER, 12);
    CHECK(!echo_awaits_drummer(&hall.echo));
  }
}
