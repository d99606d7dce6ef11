// With `follow = form`, the backing goes where the drummer goes.
#include "../support/known_song.h"
#include "../support/room.h"

#define FORM "follow = form"

// The drummer's bars, from 1, against the written ones.
static void check_written(const Rig* rig, int bar, int bars, int written_bar) {
  check_bars_played(rig, bar, bars, KNOWN_KEY + written_bar - 1);
}

static const Passage CHORUS_TWICE[] = {{NULL, &ROCK, 8, 0},
                                       {NULL, &ON_THE_RIDE, 16, 0},
                                       {NULL, &ROCK, 8, 0},
                                       {NULL, &ON_THE_RIDE, 4, 0},
                                       {0}};

TEST(a_song_that_is_played_as_written_never_jumps) {
  Rig* rig = rig_known(POP_SONG, FORM);
  rig_perform(rig, POP_SONG);
  check_written(rig, 1, 49, 1);
  rig_free(rig);
}

TEST(it_goes_round_a_chorus_again_within_two_bars_and_then_on_to_the_verse) {
  Rig* rig = rig_known(POP_SONG, FORM);
  rig_perform(rig, CHORUS_TWICE);
  check_written(rig, 19, 18, 11);
  rig_free(rig);
}

TEST(but_only_if_it_is_asked_to) {
  Rig* rig = rig_known(POP_SONG, "");
  rig_perform(rig, CHORUS_TWICE);
  check_written(rig, 1, 36, 1);
  rig_free(rig);
}

TEST(it_stays_in_a_longer_verse_and_leaves_it_with_the_drummer) {
  Rig* rig = rig_known(POP_SONG, FORM);
  rig_perform(rig, (const Passage[]){
                       {NULL, &ROCK, 12, 0}, {NULL, &ON_THE_RIDE, 8, 0}, {NULL, &ROCK, 2, 0}, {0}});
  CHECK_BETWEEN(rig_note_on_beat(rig, 4 * 11), KNOWN_KEY, KNOWN_KEY + 7);
  check_written(rig, 15, 8, 11);
  rig_free(rig);
}

TEST(it_passes_over_sections_that_are_left_out) {
  Rig* rig = rig_known(POP_SONG, FORM);
  rig_perform(rig, (const Passage[]){{NULL, &ROCK, 8, 0},
                                     {NULL, &ON_THE_RIDE, 8, 0},
                                     {NULL, &ON_THE_TOMS, 8, 0},
                                     {NULL, &ON_THE_RIDE, 2, 0},
                                     {0}});
  check_written(rig, 19, 8, 35);
  rig_free(rig);
}

TEST(one_more_last_chorus_is_caught_before_the_song_has_ended) {
  Rig* rig = rig_known(POP_SONG + 4, FORM);
  rig_perform(
      rig, (const Passage[]){
               {NULL, &ON_THE_TOMS, 8, 0}, {NULL, &ON_THE_RIDE, 16, 0}, {NULL, &STOP, 1, 0}, {0}});
  check_written(rig, 18, 8, 10);
  rig_free(rig);
}

TEST(where_sections_are_drummed_alike_it_stays_as_written) {
  static const Rhythm PUSHED = {
      4, {{HAT, "x.x.x.x.x.x.x.x."}, {SNARE, "....X.......X..."}, {KICK, "X.....X.X.X....."}}};
  Rig* rig = rig_known(
      (const Passage[]){
          {"Verse", &ROCK, 8, 0}, {"Chorus", &PUSHED, 8, 0}, {"Out", &ROCK, 8, 0}, {0}},
      FORM);
  rig_perform(rig, (const Passage[]){{NULL, &ROCK, 24, 0}, {0}});
  check_written(rig, 1, 24, 1);
  rig_free(rig);
}

TEST(and_so_it_does_where_they_differ_only_in_what_a_microphone_mistakes) {
  static const Rhythm OPEN = {
      4, {{OPEN_HAT, "x.x.x.x.x.x.x.x."}, {SNARE, "....X.......X..."}, {KICK, "X.......X.X....."}}};
  const Passage song[] = {{"Verse", &ROCK, 8, 0}, {"Chorus", &OPEN, 8, 0}, {0}};
  Rig* by_midi = rig_known(song, FORM);
  rig_perform(by_midi, (const Passage[]){{NULL, &ROCK, 16, 0}, {0}});
  check_written(by_midi, 11, 6, 3);
  rig_free(by_midi);

  Room* room = room_counted("backing", 120, 16);
  host_set_text(room->rig->host, TEXT_CLIP, write_known_list(song, FORM));
  room_record(room, -12, 1);
  room_run(room);
  check_written(room->rig, 1, 16, 1);
  room_free(room);
}

// To the drummer's bar, from 1, and a beat in it.
static Rig* chorus_twice_until(int bar, double beat) {
  Rig* rig = rig_known(POP_SONG, FORM);
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play_passages(&rig->drummer, CHORUS_TWICE);
  rig_until(rig, rig_beat_s(rig, 4 * (bar - 1) + beat));
  return rig;
}

TEST(the_display_says_that_it_has_jumped_until_that_section_is_over) {
  Rig* rig = chorus_twice_until(16, 2);
  CHECK(!rig_display(rig).song.has_jumped);
  rig_until(rig, rig_beat_s(rig, 4 * 20));
  const Readout display = rig_display(rig);
  CHECK(display.song.has_jumped && !strcmp(display.song.section, "Chorus"));
  rig_until(rig, rig_beat_s(rig, 4 * 26));
  CHECK(!rig_display(rig).song.has_jumped);
  rig_free(rig);
}

TEST(a_pedal_overrules_a_jump_that_is_about_to_be_made_and_holds_for_its_section) {
  Rig* rig = chorus_twice_until(17, 3.5);
  CHECK(rig_display(rig).song.has_jumped);
  rig_press(rig, "next_section");
  rig_play(rig);
  check_written(rig, 18, 8, 25);
  rig_free(rig);
}

TEST(and_so_does_repeat) {
  Rig* rig = chorus_twice_until(17, 3.5);
  rig_set(rig, "repeat", 1);
  rig_play(rig);
  check_written(rig, 18, 7, 18);
  check_written(rig, 25, 8, 17);
  rig_free(rig);
}

TEST(its_jumps_do_not_depend_on_the_block_size) {
  Rig* rigs[] = {rig_known(POP_SONG, FORM), rig_known(POP_SONG, FORM)};
  rigs[1]->offline.block = 37;
  for (int i = 0; i < COUNT_OF(rigs); i++) rig_perform(rigs[i], CHORUS_TWICE);
  check_written(rigs[1], 19, 2, 11);
  CHECK(sequences_equal(&rigs[0]->offline.output, &rigs[1]->offline.output));
  for (int i = 0; i < COUNT_OF(rigs); i++) rig_free(rigs[i]);
}
