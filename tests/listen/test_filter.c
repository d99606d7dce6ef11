#include "../support/check.h"
#include "listen/filter.h"

static const FilterSettings OPEN = {0, 0, 127, 1, 30};

static bool admits(Filter* filter, Guard guard, int note, int velocity, double now_s) {
  return filter_admits(filter, &OPEN, guard, message_make(MIDI_NOTE_ON, 9, note, velocity),
                       kit_drum(note), now_s);
}

TEST(onsets_are_chosen_by_channel_note_and_velocity) {
  const FilterSettings snare = {10, 38, 40, 20, 0};
  const Message refused[] = {{0x90, 38, 90}, {0x99, 37, 90}, {0x99, 41, 90}, {0x99, 38, 19},
                             {0x99, 38, 0},  {0x89, 38, 90}, {0xB9, 38, 90}, {0xA9, 38, 90}};
  Filter filter;
  filter_init(&filter);
  for (int i = 0; i < COUNT_OF(refused); i++) {
    CHECK(!filter_admits(&filter, &snare, GUARD_ALL, refused[i], DRUM_SNARE, i));
  }
  CHECK(filter_admits(&filter, &snare, GUARD_ALL, (Message){0x99, 40, 20}, DRUM_SNARE, 10));
}

TEST(the_guard_drops_echoes_but_keeps_the_main_stroke_of_a_flam) {
  Filter filter;
  filter_init(&filter);
  CHECK(admits(&filter, GUARD_ECHOES, 38, 30, 1));
  CHECK(admits(&filter, GUARD_ECHOES, 38, 110, 1.02));
  CHECK(!admits(&filter, GUARD_ECHOES, 38, 40, 1.04));
  CHECK(admits(&filter, GUARD_NOTE, 36, 40, 1.04));
  CHECK(!admits(&filter, GUARD_ALL, 42, 127, 1.05));
  CHECK(admits(&filter, GUARD_ALL, 42, 127, 1.08));
}

TEST(a_soft_open_hat_just_after_a_stomp_is_no_onset) {
  Filter filter;
  filter_init(&filter);
  CHECK(admits(&filter, GUARD_ECHOES, 44, 80, 1));
  CHECK(!admits(&filter, GUARD_ECHOES, 46, 30, 1.04));
  CHECK(admits(&filter, GUARD_ECHOES, 46, 30, 1.1));
}

TEST(a_storm_is_held_to_the_rate_limit) {
  Filter filter;
  filter_init(&filter);
  int admitted = 0;
  for (int i = 0; i < 100000; i++) {
    admitted += admits(&filter, GUARD_NOTE, i % 128, 100, i / 10000.0);
  }
  CHECK_NEAR(admitted, 10 * MOST_ONSETS_A_SECOND + MOST_ONSETS_AT_ONCE, 2);
}
