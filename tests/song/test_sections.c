#include "../support/score.h"

enum { REPEAT_PAD = 90, NEXT_PAD, LAST_PAD };

// Ten bars, whose keys are 1 to 10: an unnamed one, Verse from 2, Chorus from 6 and Out from 9.
static Rig* sectioned(int bars) {
  Sequence score = {0};
  for (int bar = 0; bar < 10; bar++) score_note(&score, 4 * bar, 3.9, 2, bar + 1);
  score_marker(&score, 4, "Verse");
  score_marker(&score, 19.9, "Refr\xE3o");  // a little early, and in a code page
  score_marker(&score, 32, "Out");
  Rig* rig = rig_scored(&score, 120, bars);
  rig_set(rig, "loop", LOOP_ON);
  host_set_text(rig->host, TEXT_PADS, "repeat=note90 next_section=note91 last_section=note92");
  return rig;
}

static void hit(Rig* rig, int pad, double bar) {
  drummer_hit(&rig->drummer, rig_beat_s(rig, 4 * (bar - 1)), pad, 100);
}

// Each character is a bar of the clip, in hexadecimal; 0 is after its end.
static void expect_bars(Rig* rig, const char* bars) {
  char played[64] = "";
  rig_play(rig);
  for (int bar = 0; bars[bar]; bar++) played[bar] = "0123456789a"[rig_note_on_beat(rig, 4 * bar)];
  if (strcmp(played, bars) != 0) printf("\nplayed %s, not %s", played, bars);
  CHECK(!strcmp(played, bars));
  CHECK_EQUAL(rig_get(rig, "bar"), strchr(bars, '0') ? 0 : strlen(bars));
  rig_free(rig);
}

TEST(a_section_repeats_from_its_end_until_it_is_released) {
  Rig* rig = sectioned(17);
  hit(rig, REPEAT_PAD, 3.3);
  hit(rig, REPEAT_PAD, 10.6);
  expect_bars(rig, "12345234523456789");
}

TEST(next_and_last_go_at_the_end_of_the_bar) {
  Rig* rig = sectioned(9);
  hit(rig, NEXT_PAD, 3.9);
  expect_bars(rig, "1236789a1");
  rig = sectioned(7);
  hit(rig, LAST_PAD, 2.1);
  hit(rig, NEXT_PAD, 3.5);  // there is none
  expect_bars(rig, "129a123");
}

TEST(next_twice_goes_two_on_and_next_lets_go_of_a_repeat) {
  Rig* rig = sectioned(4);
  hit(rig, NEXT_PAD, 1.2);
  hit(rig, NEXT_PAD, 1.6);
  expect_bars(rig, "1678");
  rig = sectioned(12);
  hit(rig, REPEAT_PAD, 2.5);
  hit(rig, NEXT_PAD, 7.5);
  expect_bars(rig, "12345236789a");
}

TEST(a_repeat_that_follows_a_jump_is_for_where_that_goes) {
  Rig* rig = sectioned(9);
  hit(rig, NEXT_PAD, 2.2);
  hit(rig, REPEAT_PAD, 2.6);
  expect_bars(rig, "126786786");
}

TEST(the_buttons_do_the_same_and_a_last_section_can_repeat_with_no_loop) {
  Rig* rig = sectioned(9);
  rig_set(rig, "loop", 0);
  rig_until(rig, rig_beat_s(rig, 2));
  rig_press(rig, "next_section");
  rig_until(rig, rig_beat_s(rig, 6));
  rig_press(rig, "last_section");
  rig_set(rig, "repeat", 1);
  rig_until(rig, rig_beat_s(rig, 18));
  rig_set(rig, "repeat", 0);
  expect_bars(rig, "129a9a000");
}

TEST(turning_the_loop_off_finishes_the_pass_and_ends_the_song) {
  Rig* rig = sectioned(24);
  rig_until(rig, rig_beat_s(rig, 50));
  rig_set(rig, "loop", 0);
  rig_until(rig, rig_beat_s(rig, 86));
  rig_set(rig, "loop", 1);
  expect_bars(rig, "123456789a123456789a0000");
}

TEST(a_jump_still_holds_after_a_break) {
  Rig* rig = sectioned(4);
  hit(rig, NEXT_PAD, 2.5);
  drummer_play(&rig->drummer, &SILENT_BAR, 4);
  drummer_play(&rig->drummer, &ROCK, 3);
  rig_play(rig);
  CHECK_EQUAL(rig_note_on_beat(rig, 40), 4);
  rig_free(rig);
}

TEST(the_next_song_begins_at_the_top_with_no_repeat) {
  Rig* rig = sectioned(4);
  hit(rig, NEXT_PAD, 1.5);
  hit(rig, REPEAT_PAD, 2.5);
  rig_play(rig);
  rig_press(rig, "stop");
  rig->drummer.now_s += 2;
  rig->drummer.beat_count = 0;
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, 7);
  expect_bars(rig, "1234567");
}

static bool shows(Rig* rig, double bar, const char* section, int bars_left, const char* next) {
  rig_until(rig, rig_beat_s(rig, 4 * (bar - 1)));
  const SongReadout shown = rig_display(rig).song;
  return !strcmp(shown.section, section) && shown.bars_left == bars_left &&
         !strcmp(shown.next_section, next);
}

TEST(the_window_is_told_the_section_the_bars_to_go_and_what_comes_then) {
  Rig* rig = sectioned(12);
  rig_set(rig, "loop", 0);
  hit(rig, LAST_PAD, 7.1);
  CHECK(shows(rig, 0.1, "Start", 1, "Verse"));
  CHECK(shows(rig, 2.5, "Verse", 4, "Refrão") && rig_get(rig, "section") == 2);
  CHECK(shows(rig, 5.5, "Verse", 1, "Refrão"));
  CHECK(shows(rig, 7.5, "Refrão", 1, "Out"));
  CHECK(shows(rig, 8.5, "Out", 2, ""));
  CHECK(shows(rig, 10.5, "Start", 1, "Verse") && rig_get(rig, "section") == 0);
  rig_free(rig);
}
