// A count at twice or half the tempo of a recording's grid.
#include "../support/score.h"
#include "../support/sound.h"

enum { WAV = SF_FORMAT_WAV | SF_FORMAT_PCM_16 };

// Eight bars at 120 BPM, each with a pitch of its own.
static double bar_hz(int bar) { return 200 + 50 * bar; }
static double tones(double time_s, int channel) {
  (void)channel;
  return 0.5 * sin(2 * M_PI * bar_hz((int)(time_s / 2)) * time_s);
}

static Rig* listed(const char* keys, double bpm, Sound* sound) {
  const char* folder = scratch_folder();
  write_audio(folder, "a.wav", (AudioFile){WAV, 8000, 1, 16, tones});
  write_audio(folder, "short.wav", (AudioFile){WAV, 8000, 1, 3, tones});
  write_bars(folder, "slow.mid", 4, 60, 60);
  char list[256];
  (void)snprintf(list, sizeof list, "loop = off\n[A]\n%s", keys);
  Rig* rig = rig_listed(PLUGIN_STAGE, folder, list, bpm);
  rig_listen(rig, sound);
  return rig;
}

static void count_and_play(Rig* rig, int bars) {
  rig->drummer.beat_count = 0;
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, bars);
}

// The recording's bar that is heard in each stretch of some seconds, or 0 for silence.
static void check_heard(const Sound* sound, double from_s, double each_s, const char* bars) {
  for (int i = 0; bars[i]; i++) {
    const double first_s = from_s + (i + 0.2) * each_s;
    const double last_s = from_s + (i + 0.8) * each_s;
    if (bars[i] == '0') {
      CHECK_BETWEEN(sound_peak(sound, first_s, last_s), 0, 1e-3);
    } else {
      CHECK_NEAR(sound_pitch_hz(sound, first_s, last_s), bar_hz(bars[i] - '1'), 5);
    }
  }
}

static void finish(Rig* rig, Sound* sound) {
  rig_free(rig);
  sound_free(sound);
}

TEST(a_count_at_twice_or_half_the_grid_plays_the_recording_at_its_own_speed_to_its_end) {
  const char* const keys[] = {"clip = a.wav\ntempo = 60", "clip = a.wav\ntempo = 240",
                              "clip = slow.mid\nstem = a.wav"};
  for (int i = 0; i < COUNT_OF(keys); i++) {
    Sound sound;
    Rig* rig = listed(keys[i], 125, &sound);
    count_and_play(rig, 9);
    rig_until(rig, rig_beat_s(rig, 21));
    CHECK_EQUAL(rig_get(rig, "bar"), 6);
    rig_play(rig);
    check_heard(&sound, rig_beat_s(rig, 0), 240.0 / 125, "123456780");
    if (i == 2) CHECK_EQUAL(rig_note_on_beat(rig, 24), 63);
    CHECK_EQUAL(rig_display(rig).status.recount.doublings, i == 1 ? -1 : 1);
    finish(rig, &sound);
  }
}

TEST(its_sections_stay_with_the_music_and_so_does_the_one_that_it_starts_at) {
  const char* const keys[] = {"clip = a.wav\ntempo = 60\nsections = A 1, B 2, C 4",
                              "clip = a.wav\ntempo = 240\nsections = A 1, B 5, C 13"};
  for (int i = 0; i < COUNT_OF(keys); i++) {
    Sound sound;
    Rig* rig = listed(keys[i], 120, &sound);
    rig_until(rig, 0.1);
    rig_press(rig, "next_section");
    count_and_play(rig, 5);
    rig_until(rig, rig_beat_s(rig, 6));
    rig_press(rig, "next_section");
    rig_play(rig);
    check_heard(&sound, rig_beat_s(rig, 0), 2, "34780");
    finish(rig, &sound);
  }
}

TEST(it_keeps_that_speed_through_an_intro_with_no_drums) {
  Sound sound;
  Rig* rig = listed("clip = a.wav\ntempo = 60\ncoast = always", 120, &sound);
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &SILENT_BAR, 4);
  rig_play(rig);
  check_heard(&sound, rig_beat_s(rig, 0), 2, "1234");
  finish(rig, &sound);
}

TEST(the_next_time_it_goes_by_that_count_and_go_has_the_grid_as_written) {
  Sound sound;
  Rig* rig = listed("clip = a.wav\ntempo = 60", 120, &sound);
  count_and_play(rig, 3);
  rig_play(rig);
  rig_press(rig, "stop");
  rig->drummer.now_s += 3;
  rig_play(rig);
  CHECK_EQUAL(rig_display(rig).status.recount.song, 1);
  rig_press(rig, "go");
  rig->drummer.now_s += 1;
  rig_play(rig);
  CHECK_NEAR(rig_get(rig, "bpm"), 60, 0.1);
  rig_press(rig, "stop");
  rig->drummer.now_s += 3;
  rig->drummer.bpm = 60;
  count_and_play(rig, 3);
  rig_play(rig);
  check_heard(&sound, rig_beat_s(rig, 0), 2, "123456");
  CHECK_EQUAL(rig_display(rig).status.recount.song, 0);
  finish(rig, &sound);
}

TEST(taps_do_the_same_before_a_song_and_leave_its_speed_alone_within_one) {
  Sound sound;
  Rig* rig = listed("clip = a.wav\ntempo = 60\ncoast = always", 120, &sound);
  for (int tap = 0; tap < 4; tap++) {
    rig_until(rig, 1 + 0.5 * tap);
    rig_press(rig, "tap");
  }
  for (int tap = 0; tap < 5; tap++) {
    rig_until(rig, 7.25 + 0.25 * tap);
    rig_press(rig, "tap");
  }
  rig_until(rig, 15);
  check_heard(&sound, 3, 2, "123456");
  finish(rig, &sound);
}

TEST(a_loop_of_an_odd_number_of_bars_has_no_gap_when_they_are_joined_in_twos) {
  Sound sound;
  Rig* rig = listed("clip = short.wav\ntempo = 240\nloop = on", 120, &sound);
  count_and_play(rig, 4);
  rig_play(rig);
  check_heard(&sound, rig_beat_s(rig, 0), 1, "1121121");
  finish(rig, &sound);
}

TEST(a_midi_clip_and_a_song_that_does_not_follow_keep_their_own_bars) {
  Sound sound;
  Rig* midi = listed("clip = slow.mid", 120, &sound);
  count_and_play(midi, 4);
  rig_play(midi);
  check_bars_played(midi, 1, 4, 60);
  finish(midi, &sound);
  Rig* own = listed("clip = a.wav\ntempo = 60\nfollow = off", 120, &sound);
  count_and_play(own, 3);
  rig_play(own);
  CHECK_NEAR(rig_get(own, "bpm"), 60, 0.1);
  finish(own, &sound);
}
