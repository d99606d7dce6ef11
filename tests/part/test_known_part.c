// What a song's drum part lets the plugin expect, whatever `follow` says.
#include "../support/known_song.h"

static const Passage WITH_A_BREAK[] = {
    {"Verse", &ROCK, 8, 0}, {"Break", &SILENT_BAR, 6, 0}, {"Chorus", &ON_THE_RIDE, 8, 0}, {0}};

static Rig* ended_early(const char* keys, int bars) {
  Rig* rig = rig_known(POP_SONG, keys);
  rig_perform(rig,
              (const Passage[]){
                  {NULL, &ROCK, bars, 0}, {NULL, &STOP, 1, 0}, {NULL, &SILENT_BAR, 4, 0}, {0}});
  return rig;
}

TEST(silence_where_drums_were_due_ends_the_backing_within_two_bars) {
  const char* const keys[] = {"", "follow = form", "follow = off"};
  for (int i = 0; i < COUNT_OF(keys); i++) {
    Rig* rig = ended_early(keys[i], 6);
    check_bars_played(rig, 1, 8, KNOWN_KEY);
    check_bars_played(rig, 9, 3, 0);
    CHECK_EQUAL(rig_sounding(rig), 0);
    rig_free(rig);
  }
}

TEST(unless_the_list_says_to_coast_or_to_have_no_part) {
  const char* const keys[] = {"coast = always", "coast = 8", "part = off"};
  for (int i = 0; i < COUNT_OF(keys); i++) {
    Rig* rig = ended_early(keys[i], 6);
    check_bars_played(rig, 1, 11, KNOWN_KEY);
    rig_free(rig);
  }
}

TEST(a_song_with_drums_of_its_own_plays_through_as_many_silent_bars_as_coast_bars_says) {
  for (int rest = 6; rest <= 10; rest += 2) {
    Rig* rig = rig_known(POP_SONG, "");
    rig_set(rig, "coast_bars", 8);
    rig_perform(rig,
                (const Passage[]){
                    {NULL, &ROCK, 4, 0}, {NULL, &SILENT_BAR, rest, 0}, {NULL, &ROCK, 2, 0}, {0}});
    check_bars_played(rig, 1, rest <= 8 ? rest + 6 : 13, KNOWN_KEY);
    if (rest > 8) check_bars_played(rig, 14, 1, 0);
    rig_free(rig);
  }
}

TEST(the_set_moves_on_from_a_song_that_was_ended_early_but_not_from_a_false_start) {
  const int bars[] = {12, 2};
  for (int i = 0; i < COUNT_OF(bars); i++) {
    Rig* rig = ended_early("then = next", bars[i]);
    rig_perform(rig, (const Passage[]){{NULL, &ROCK, 2, 0}, {0}});
    CHECK_EQUAL(rig_get(rig, "song"), i ? 1 : 2);
    check_bars_played(rig, bars[i] + 6, 2, KNOWN_KEY);
    rig_free(rig);
  }
}

TEST(a_bar_that_is_left_out_on_a_whim_is_played_through_and_a_longer_gap_keeps_its_place) {
  Rig* rig = rig_known(POP_SONG, "");
  rig_perform(rig, (const Passage[]){{NULL, &ROCK, 3, 0},
                                     {NULL, &SILENT_BAR, 1, 0},
                                     {NULL, &ROCK, 4, 0},
                                     {NULL, &SILENT_BAR, 3, 0},
                                     {NULL, &ON_THE_RIDE, 5, 0},
                                     {0}});
  check_bars_played(rig, 1, 10, KNOWN_KEY);
  check_bars_played(rig, 11, 1, 0);
  check_bars_played(rig, 14, 3, KNOWN_KEY + 13);
  rig_free(rig);
}

TEST(a_rest_in_the_part_is_played_through_however_short_the_coast) {
  Rig* rig = rig_known(WITH_A_BREAK, "coast = 1");
  rig_perform(rig, WITH_A_BREAK);
  check_bars_played(rig, 1, 22, KNOWN_KEY);
  rig_free(rig);
}

TEST(after_go_with_no_drummer_at_all_the_song_plays_on) {
  Rig* rig = rig_known(POP_SONG, "");
  rig_until(rig, 1);
  rig_press(rig, "go");
  rig_until(rig, 20);
  CHECK_EQUAL(rig_notes(rig, ANY_NOTE, 0, 20)->count, 9);
  rig_free(rig);
}

TEST(a_drum_channel_with_only_percussion_is_no_part) {
  static const Rhythm SHAKEN = {4, {{54, "xxxxxxxx"}, {39, ".x.x"}}};
  Rig* rig = rig_known((const Passage[]){{"Verse", &SHAKEN, 16, 0}, {0}}, "");
  rig_perform(rig, (const Passage[]){{NULL, &ROCK, 4, 0}, {NULL, &SILENT_BAR, 6, 0}, {0}});
  check_bars_played(rig, 1, 10, KNOWN_KEY);
  rig_free(rig);
}

TEST(a_fill_that_is_the_songs_first_bar_is_not_taken_for_a_lead_in) {
  static const Rhythm CRASHED = {4, {{CRASH, "X..."}, {KICK, "X.X."}, {SNARE, ".X.X"}}};
  static const Rhythm ROLL = {4, {{SNARE, "XxxxXxxx........"}, {45, "........XxxxXxxx"}}};
  const Passage song[] = {
      {"Intro", &ROLL, 1, 0}, {"Verse", &CRASHED, 1, 0}, {NULL, &ROCK, 8, 0}, {0}};
  Rig* rig = rig_known(song, "");
  rig_perform(rig, song);
  check_bars_played(rig, 1, 10, KNOWN_KEY);
  rig_free(rig);
}

TEST(a_written_change_of_tempo_is_made_with_the_drummer_from_its_first_beat) {
  const double tempi[] = {150, 90};
  for (int i = 0; i < COUNT_OF(tempi); i++) {
    const Passage song[] = {{"Verse", &ROCK, 8, 120}, {"Chorus", &ROCK, 6, tempi[i]}, {0}};
    Rig* rig = rig_known(song, "");
    rig_set(rig, "player", PLAYER_CLICK);
    rig_perform(rig, song);
    CHECK_EQUAL(rig_wrong_clicks(rig, 1, 0.045), 0);
    rig_free(rig);
  }
}

static const Rhythm A_BEAT_LATE = {
    4, {{HAT, "x.x.x.x.x.x.x.x."}, {SNARE, "X.......X......."}, {KICK, "....X.......X.X."}}};
static const Rhythm AN_EIGHTH_LATE = {
    4, {{HAT, "..x...x...x...x."}, {SNARE, "......X.......X."}, {KICK, "..X.......X.X..."}}};

TEST(a_groove_that_is_written_displaced_moves_neither_the_bar_line_nor_the_beat) {
  const Passage songs[][4] = {
      {{"Verse", &ROCK, 8, 0}, {"Bridge", &A_BEAT_LATE, 12, 0}, {"Out", &ROCK, 2, 0}, {0}},
      {{"Intro", &SILENT_BAR, 2, 0}, {"Verse", &AN_EIGHTH_LATE, 18, 0}, {"Out", &ROCK, 2, 0}, {0}}};
  for (int i = 0; i < COUNT_OF(songs); i++) {
    Rig* rig = rig_known(songs[i], "");
    rig_perform(rig, songs[i]);
    check_bars_played(rig, 1, 22, KNOWN_KEY);
    rig_free(rig);
  }
}

TEST(but_a_beat_that_is_dropped_by_mistake_is_still_made_up) {
  static const Rhythm SHORT = {3, {{HAT, "xxxxxx"}, {KICK, "X.X"}, {SNARE, ".X."}}};
  Rig* rig = rig_known((const Passage[]){{"Verse", &ROCK, 24, 0}, {0}}, "");
  rig_set(rig, "player", PLAYER_CLICK);
  rig_perform(
      rig, (const Passage[]){{NULL, &ROCK, 8, 0}, {NULL, &SHORT, 1, 0}, {NULL, &ROCK, 12, 0}, {0}});
  CHECK_EQUAL(rig_wrong_clicks(rig, 4 * 14 - 1, 0.045), 0);
  rig_free(rig);
}

// How many of the drummer's hits on a drum, in a bar from 1, the output lacks; plus its own others.
static int wrong_hits(const Rig* rig, int bar, int drum, int note) {
  const double from_s = rig_beat_s(rig, 4 * bar - 4) - 0.05;
  const double to_s = from_s + 2;
  static Notes struck;
  struck = *notes_in(&rig->drummer.midi, drum, from_s, to_s);
  int wrong = rig_notes(rig, note, from_s, to_s)->count;
  for (const Note* hit = struck.at; hit < struck.at + struck.count; hit++) {
    wrong += rig_notes(rig, note, hit->time_s - 0.04, hit->time_s + 0.04)->count ? -1 : 1;
  }
  return wrong;
}

TEST(the_shadow_and_the_bass_are_right_in_each_sections_first_bar_and_rest_in_a_break) {
  const Passage song[] = {{"Verse", &ROCK, 4, 0},
                          {"Chorus", &ON_THE_RIDE, 4, 0},
                          {"Break", &SILENT_BAR, 2, 0},
                          {"Bridge", &ON_THE_TOMS, 4, 0},
                          {0}};
  const int drums[] = {KICK, SNARE, HAT, RIDE, 43};
  const int bars[] = {1, 5, 9, 11};
  for (Player player = PLAYER_SHADOW; player <= PLAYER_BASS; player++) {
    Rig* rig = rig_known(song, "");
    rig_set(rig, "player", player);
    rig_perform(rig, song);
    for (int i = 0; i < COUNT_OF(bars); i++) {
      if (player == PLAYER_BASS) CHECK_EQUAL(wrong_hits(rig, bars[i], KICK, ANY_NOTE), 0);
      for (int n = 0; player == PLAYER_SHADOW && n < COUNT_OF(drums); n++) {
        CHECK_EQUAL(wrong_hits(rig, bars[i], drums[n], drums[n]), 0);
      }
    }
    rig_free(rig);
  }
}

TEST(a_part_in_a_file_of_its_own_serves_a_clip_with_no_drums) {
  const char* folder = scratch_folder();
  write_known_song(folder, "keys.mid", POP_SONG, true, false);
  write_known_song(folder, "drums.mid", POP_SONG, false, true);
  Rig* rig =
      rig_listed(PLUGIN_MIDI, folder, "[A]\nclip = keys.mid\npart = drums.mid\nfollow = form", 120);
  rig_perform(rig, (const Passage[]){{NULL, &ROCK, 8, 0}, {NULL, &ON_THE_RIDE, 12, 0}, {0}});
  check_bars_played(rig, 19, 2, KNOWN_KEY + 10);
  rig_free(rig);
}

TEST(with_no_clip_the_part_gives_the_click_its_odd_bars_and_is_never_sent) {
  static const Rhythm HALF = {2, {{HAT, "xxxx"}, {KICK, "X."}, {SNARE, ".X"}}};
  const Passage song[] = {
      {"Verse", &ROCK, 4, 0}, {NULL, &HALF, 1, 0}, {"Chorus", &ROCK, 4, 0}, {0}};
  const char* folder = scratch_folder();
  write_known_song(folder, "drums.mid", song, false, true);
  for (int is_click = 0; is_click <= 1; is_click++) {
    Rig* rig = rig_listed(PLUGIN_MIDI, folder, "[A]\npart = drums.mid", 120);
    if (is_click) rig_set(rig, "player", PLAYER_CLICK);
    rig_perform(rig, song);
    CHECK_EQUAL(is_click ? rig_wrong_clicks(rig, 0, 0.04) : (int)rig->offline.output.count, 0);
    rig_free(rig);
  }
}

TEST(a_part_that_cannot_be_used_is_named_with_its_line) {
  const char* const cases[][2] = {{"gone.mid", "line 3: there is no file gone.mid"},
                                  {"a.wav", "line 3: a.wav: a part must be MIDI"},
                                  {"text.mid", "line 3: text.mid: "}};
  const char* folder = scratch_folder();
  write_bars(folder, "a.mid", 4, KNOWN_KEY, 120);
  write_text(folder, "a.wav", "RIFF");
  write_text(folder, "text.mid", "words");
  for (int i = 0; i < COUNT_OF(cases); i++) {
    char list[64];
    (void)snprintf(list, sizeof list, "[A]\nclip = a.mid\npart = %s", cases[i][0]);
    Rig* rig = rig_new("backing", 120);
    host_set_text(rig->host, TEXT_CLIP, write_text(folder, "set.txt", list));
    CHECK(rig_text_has(rig, TEXT_ERROR, cases[i][1]));
    rig_free(rig);
  }
}
