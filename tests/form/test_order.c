// `order` plays a song's sections in another order.
#include <string.h>

#include "../support/known_song.h"
#include "../support/sound.h"
#include "setlist/section_names.h"

enum { KEY = 21 };
#define SONG "[A]\nclip = a.mid\nsections = In 1, Verse 3, Chorus 5, Verse 7, Chorus 9, Out 11\n"

static Rig* counted_in(const char* list, int bars) {
  const char* folder = scratch_folder();
  write_bars(folder, "a.mid", 12, KEY, 120);
  Rig* rig = rig_listed(PLUGIN_MIDI, folder, list, 126);
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, bars);
  return rig;
}

// Each is a written bar, or 0 for silence. The list ends with -1.
static void check_played(Rig* rig, const int* bars) {
  rig_play(rig);
  for (int i = 0; bars[i] >= 0; i++) {
    check_bars_played(rig, i + 1, 1, bars[i] ? KEY + bars[i] - 1 : 0);
  }
  rig_free(rig);
}

TEST(it_repeats_and_cuts_sections_and_then_ends) {
  check_played(counted_in(SONG "order = verse, Chorus x2, In", 9),
               (const int[]){3, 4, 5, 6, 5, 6, 1, 2, 0, -1});
}

TEST(a_name_means_the_next_such_section_or_else_the_first) {
  check_played(counted_in(SONG "order = Chorus, Chorus, Chorus, Verse 2, Verse #1", 10),
               (const int[]){5, 6, 9, 10, 5, 6, 7, 8, 3, 4, -1});
}

TEST(the_count_before_a_later_section_is_silent) {
  Rig* rig = counted_in(SONG "order = Out", 2);
  rig_play(rig);
  CHECK_EQUAL(rig_notes(rig, ANY_NOTE, 0, rig_beat_s(rig, 0) - 0.1)->count, 0);
  check_played(rig, (const int[]){11, 12, -1});
}

TEST(the_commands_go_by_the_order) {
  Rig* rig = counted_in(SONG "order = Out, Chorus, In, Verse", 8);
  rig_until(rig, rig_beat_s(rig, 1));
  rig_press(rig, "next_section");
  rig_until(rig, rig_beat_s(rig, 5));
  CHECK_EQUAL(rig_get(rig, "section"), 3);
  rig_set(rig, "repeat", 1);
  rig_until(rig, rig_beat_s(rig, 17));
  rig_press(rig, "last_section");
  check_played(rig, (const int[]){11, 5, 6, 5, 6, 3, 4, 0, -1});
}

static void choose_section(Rig* rig, double beat, int section) {
  rig_until(rig, rig_beat_s(rig, beat));
  processor_choose_section(rig_processor(rig), section);
}

TEST(a_chosen_section_comes_at_the_end_of_this_one_even_if_it_is_the_first) {
  Rig* rig = counted_in(SONG, 8);
  choose_section(rig, 1, 4);
  CHECK_EQUAL(rig_display(rig).song.bars_left, 2);
  CHECK(!strcmp(rig_display(rig).song.next_section, "Chorus"));
  choose_section(rig, 9, 0);
  check_played(rig, (const int[]){1, 2, 9, 10, 1, 2, 3, 4, -1});
}

TEST(next_section_goes_there_sooner_and_repeat_takes_it_back) {
  Rig* rig = counted_in(SONG, 6);
  choose_section(rig, 1, 4);
  rig_press(rig, "next_section");
  choose_section(rig, 5, 0);
  rig_set(rig, "repeat", 1);
  check_played(rig, (const int[]){1, 9, 10, 9, 10, 9, -1});
}

TEST(each_section_keeps_its_own_meter) {
  static const Rhythm THREE = {3, {{KICK, "x.."}, {SNARE, ".xx"}, {HAT, "xxxxxx"}}};
  const char* folder = scratch_folder();
  Sequence score = {.end_quarters = 14};
  score_meter(&score, 0, 4, 4);
  score_meter(&score, 8, 3, 4);
  for (int bar = 0; bar < 4; bar++) {
    score_note(&score, bar < 2 ? 4 * bar : 3 * bar + 2, 1, 2, KEY + bar);
  }
  score_write_as(&score, folder, "a.mid");
  Rig* rig = rig_listed(PLUGIN_MIDI, folder,
                        "[A]\nclip = a.mid\nsections = A 1, B 3\norder = B, A, B", 120);
  drummer_count_in(&rig->drummer, 3, STICKS);
  drummer_play(&rig->drummer, &THREE, 2);
  drummer_play(&rig->drummer, &ROCK, 2);
  drummer_play(&rig->drummer, &THREE, 2);
  rig_play(rig);
  static const int BEATS[] = {0, 3, 6, 10, 14, 17};
  for (int i = 0; i < COUNT_OF(BEATS); i++) {
    CHECK_EQUAL(rig_note_on_beat(rig, BEATS[i]), KEY + (i + 2) % 4);
  }
  rig_free(rig);
}

TEST(the_drum_part_is_arranged_too_and_the_form_is_followed_within_it) {
  Rig* rig = rig_known(POP_SONG, "follow = form\norder = Chorus, Verse 2, Bridge, Verse 1");
  rig_perform(rig, (const Passage[]){{NULL, &ON_THE_RIDE, 16, 0},
                                     {NULL, &ROCK, 8, 0},
                                     {NULL, &ON_THE_TOMS, 8, 0},
                                     {NULL, &ROCK, 2, 0},
                                     {0}});
  check_bars_played(rig, 1, 8, KNOWN_KEY + 8);
  check_bars_played(rig, 11, 14, KNOWN_KEY + 10);
  check_bars_played(rig, 25, 8, KNOWN_KEY + 32);
  check_bars_played(rig, 33, 2, KNOWN_KEY);
  rig_free(rig);
}

static double tone_of_bar(double time_s, int channel) {
  (void)channel;
  return 0.3 * sin(2 * M_PI * (300 + 50 * floor(time_s / 2)) * time_s);
}

TEST(a_medley_runs_into_a_late_section_of_the_next_recording) {
  const char* folder = scratch_folder();
  write_audio(folder, "a.wav",
              (AudioFile){SF_FORMAT_WAV | SF_FORMAT_PCM_16, 8000, 1, 64, tone_of_bar});
  Rig* rig = rig_listed(
      PLUGIN_STAGE, folder,
      "tempo = 120\nthen = segue\n[A]\nclip = a.wav\nsections = V 1, C 3, O 5\norder = C\n"
      "[B]\nclip = a.wav\nsections = V 1, C 30\norder = C, V\n",
      126);
  Sound sound;
  rig_listen(rig, &sound);
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, 6);
  rig_play(rig);
  static const int BARS[] = {2, 3, 29, 30, 31, 0};
  for (int i = 0; i < COUNT_OF(BARS); i++) {
    CHECK_NEAR(sound_pitch_hz(&sound, rig_beat_s(rig, 4 * i + 0.1), rig_beat_s(rig, 4 * i + 0.6)),
               300 + 50 * BARS[i], 10);
  }
  rig_free(rig);
  sound_free(&sound);
}

static void check_refused(const char* list, const char* words) {
  const char* folder = scratch_folder();
  Rig* rig = rig_new("backing", 120);
  write_bars(folder, "a.mid", 12, KEY, 120);
  host_set_text(rig->host, TEXT_CLIP, write_text(folder, "set.txt", list));
  CHECK(rig_text_has(rig, TEXT_ERROR, words));
  rig->host->errors = 0;
  rig_free(rig);
}

TEST(a_bad_order_gets_its_line_and_cause) {
  check_refused(SONG "order = Verse, Chrous",
                "line 4: there is no section \"Chrous\": the song has In, Verse");
  check_refused(SONG "order = Verse 3", "line 4: there is no section \"Verse 3\"");
  check_refused(SONG "order = Verse x65", "line 4: an order can have up to 64");
  check_refused("[A]\nclip = a.mid\norder = Verse", "the song has no sections");
  check_refused("[A]\nclip = a.mid\nsections = A 1, B 20\norder = A, B", "B begins after the song");
  check_refused("[A]\nsections = A 1, B 5\norder = B, A", "line 3: B has no end");
}

TEST(a_name_is_read_whole_before_any_number_is_taken_off_it) {
  static Form form;
  SectionOrder order;
  static const char* const NAMES[] = {"Verse", "Verse 2", "Verse", "Box 2", "Café, slow"};
  for (int i = 0; i < COUNT_OF(NAMES); i++) form_add_section(&form, NAMES[i], i);
  CHECK(section_order_find(&form, "verse 2\nVerse #2\nBox 2\nVerse 2 (x2)\n“cafe, slow” 2x\n",
                           &order, &(Error){0}));
  static const int WANTED[] = {1, 2, 3, 1, 1, 4, 4};
  CHECK_EQUAL(order.count, COUNT_OF(WANTED));
  for (int i = 0; i < COUNT_OF(WANTED); i++) {
    CHECK_EQUAL(form_find_section(&form, &order.at[i], MOST_SECTIONS), WANTED[i]);
  }
}
