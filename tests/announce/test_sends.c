// What sections send to the band's gear.
#include <string.h>

#include "../support/score.h"

enum { PROGRAM = MIDI_PROGRAM | 2, CONTROLLER = MIDI_CONTROLLER | 2, LIGHT = 100 };
static const char LIST[] =
    "[A]\nclip = a.mid\nsections = Verse 1, Chorus 3, Bridge 5, Verse 7\n"
    "send = Verse -> program 4, channel 3\nsend = Verse 2 -> PC 6 ch 3\n"
    "send = Chorus -> program 9, channel 3\nsend = Chorus -> controller 20 = 127, channel 3\n"
    "send = Chorus -> note 100, channel 16\n";

static Rig* counted_in(int bars) {
  const char* folder = scratch_folder();
  write_bars(folder, "a.mid", 8, 21, 120);
  Rig* rig = rig_listed(PLUGIN_MIDI, folder, LIST, 120);
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, bars);
  return rig;
}

static void check_gear(const Rig* rig, double beat, int program, int value) {
  CHECK_EQUAL(rig_last(rig, PROGRAM, ANY_NOTE, rig_beat_s(rig, beat)).data1, program);
  CHECK_EQUAL(rig_last(rig, CONTROLLER, 20, rig_beat_s(rig, beat)).data2, value);
}

TEST(each_section_sends_as_it_begins_and_the_first_has_its_sound_before_the_count) {
  Rig* rig = counted_in(8);
  rig_play(rig);
  CHECK_EQUAL(rig_last(rig, PROGRAM, ANY_NOTE, 0.4).data1, 4);
  check_gear(rig, 7.9, 4, 0);
  check_gear(rig, 8.1, 9, 127);
  check_gear(rig, 23.9, 9, 127);
  check_gear(rig, 24.1, 6, 127);
  CHECK_EQUAL(rig_notes(rig, LIGHT, 0, INFINITY)->count, 1);
  CHECK_NEAR(rig_notes(rig, LIGHT, 0, INFINITY)->at->time_s, rig_beat_s(rig, 8), 0.03);
  rig_free(rig);
}

TEST(after_a_jump_either_way_the_gear_is_as_that_section_wants_it) {
  Rig* rig = counted_in(6);
  rig_until(rig, rig_beat_s(rig, 1));
  processor_choose_section(rig_processor(rig), 2);
  rig_until(rig, rig_beat_s(rig, 9));
  processor_choose_section(rig_processor(rig), 0);
  rig_play(rig);
  check_gear(rig, 8.1, 9, 127);
  check_gear(rig, 16.1, 4, 0);
  CHECK_EQUAL(rig_notes(rig, LIGHT, 0, INFINITY)->count, 0);
  rig_free(rig);
}

static bool reads_as(const char* typed, const char* wanted) {
  SectionSend send = {0};
  char text[SEND_TEXT_SIZE] = "refused";
  if (section_send_read_message(typed, &send, &(Error){0})) section_send_describe(&send, text);
  return !strcmp(text, wanted);
}

TEST(a_send_is_read_as_people_type_it_or_refused) {
  CHECK(reads_as("Program change 5 on channel 2", "program 5, channel 2"));
  CHECK(reads_as("CC 20 127", "controller 20 = 127, channel 1"));
  CHECK(reads_as("note 60, 90, channel 16", "note 60, velocity 90, channel 16"));
  CHECK(reads_as("/scene 3", "osc /scene 3"));
  static const char* const WRONG[] = {
      "program 128",         "program 5, 2", "controller 20", "note 60 0",
      "note 60, channel 17", "osc scene",    "note C4",       ""};
  for (int i = 0; i < COUNT_OF(WRONG); i++) CHECK(reads_as(WRONG[i], "refused"));
}
