// Practice loops a section at a share of its tempo.
#include "../support/score.h"
#include "../support/sound.h"

enum { KEY = 21, WAV = SF_FORMAT_WAV | SF_FORMAT_PCM_16 };

static void check_notes(const Rig* rig, double from_s, const int* bars, int count, double bar_s) {
  const Notes* notes = rig_notes(rig, ANY_NOTE, from_s, INFINITY);
  CHECK_EQUAL(notes->count, count);
  for (int i = 0; i < min_int(count, notes->count); i++) {
    CHECK_EQUAL(notes->at[i].note, KEY + bars[i] - 1);
    CHECK_NEAR(notes->at[i].time_s, from_s + (i + 1) * bar_s, 0.02);
  }
}

static void go_and_stop(Rig* rig, double from_s, double to_s) {
  rig_until(rig, from_s);
  rig_press(rig, "go");
  rig_until(rig, to_s);
  rig_press(rig, "stop");
}

TEST(the_control_loops_the_chosen_section_slowly_again_after_stop_and_not_in_the_next_song) {
  const char* folder = scratch_folder();
  write_bars(folder, "a.mid", 8, KEY, 120);
  Rig* rig = rig_listed(
      PLUGIN_MIDI, folder,
      "[A]\nclip = a.mid\nsections = A 1, B 3, C 5\norder = C, B\n[B]\nclip = a.mid", 120);
  rig_until(rig, 0.2);
  rig_press(rig, "next_section");
  rig_set(rig, "practice", 50);
  go_and_stop(rig, 1, 18);
  check_notes(rig, 1, (const int[]){3, 4, 3, 4}, 4, 4);
  go_and_stop(rig, 20, 26);
  check_notes(rig, 20, (const int[]){3}, 1, 4);
  rig_press(rig, "next_song");
  go_and_stop(rig, 30, 37);
  check_notes(rig, 30, (const int[]){1, 2, 3}, 3, 2);
  rig_free(rig);
}

static double bass(double time_s, int channel) {
  return 0.2 * sin(2 * M_PI * 200 * time_s + channel);
}
static double keys(double time_s, int channel) {
  return 0.2 * sin(2 * M_PI * 700 * time_s + channel);
}

TEST(a_stem_is_heard_alone_at_its_pitch_though_it_is_played_live_and_then_the_mix_is_back) {
  const char* folder = scratch_folder();
  write_audio(folder, "bass.wav", (AudioFile){WAV, 8000, 1, 8, bass});
  write_audio(folder, "keys.wav", (AudioFile){WAV, 8000, 1, 8, keys});
  Rig* rig = rig_listed(PLUGIN_STAGE, folder,
                        "live = bass\n[A]\nclip = keys.wav\nstem = bass.wav\ntempo = 120", 120);
  Sound sound;
  rig_listen(rig, &sound);
  rig_until(rig, 0.2);
  processor_practise(rig_processor(rig), (Practice){50, 0, 2});
  go_and_stop(rig, 1, 8);
  processor_practise(rig_processor(rig), (Practice){0, -1, 0});
  go_and_stop(rig, 9, 13);
  CHECK_NEAR(sound_height(&sound, 200, 6, 7), 0.2, 0.02);
  CHECK_NEAR(sound_height(&sound, 700, 6, 7), 0, 0.001);
  CHECK_NEAR(sound_height(&sound, 200, 11.5, 12.5), 0, 0.001);
  CHECK_NEAR(sound_height(&sound, 700, 11.5, 12.5), 0.2, 0.02);
  rig_free(rig);
  sound_free(&sound);
}
