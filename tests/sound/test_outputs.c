// What goes to the hall, to the ears and to the stems' outputs.
#include "../support/score.h"
#include "../support/sound.h"

enum { WAV = SF_FORMAT_WAV | SF_FORMAT_PCM_16, RATE_HZ = 48000, CLICK_HZ = 1320 };
static const double HEIGHT = 0.1;

// Each channel has a tone of its own, and so has each of the stems' files.
static double hz_of(int tone) { return 200 + 110 * tone; }
static double tones(double time_s, int channel) {
  return HEIGHT * sin(2 * M_PI * hz_of(channel) * time_s);
}
static double tones_from_2(double time_s, int channel) { return tones(time_s, channel + 2); }
static double tones_from_3(double time_s, int channel) { return tones(time_s, channel + 3); }
static double tones_from_5(double time_s, int channel) { return tones(time_s, channel + 5); }

static const char* folder_of_tones(void) {
  static const char* folder;
  if (folder) return folder;
  folder = scratch_folder();
  write_audio(folder, "clip.wav", (AudioFile){WAV, 48000, 2, 4, tones});
  write_audio(folder, "bass.wav", (AudioFile){WAV, 44100, 1, 4, tones_from_2});
  write_audio(folder, "keys.wav", (AudioFile){WAV, 22050, 2, 4, tones_from_3});
  write_audio(folder, "cues.wav", (AudioFile){WAV, 8000, 1, 4, tones_from_5});
  write_audio(folder, "eight.wav", (AudioFile){WAV, 8000, 8, 4, tones});
  write_bars(folder, "notes.mid", 4, 60, 120);
  return folder;
}

static Rig* counted_in(PluginKind kind, const char* folder, const char* list, Outputs outputs,
                       Sound* sounds) {
  Rig* rig = rig_listed(kind, folder, list, 130);
  rig_set(rig, "outputs", outputs);
  rig_listen_to_all(rig, sounds);
  drummer_count_in(&rig->drummer, 4, STICKS);
  return rig;
}

static Rig* played(PluginKind kind, const char* list, Outputs outputs, Sound* sounds) {
  Rig* rig = counted_in(kind, folder_of_tones(), list, outputs, sounds);
  drummer_play(&rig->drummer, &ROCK, 1);
  rig_play(rig);
  return rig;
}

static void finish(Rig* rig, Sound* sounds) {
  rig_free(rig);
  sounds_free(sounds);
}

static bool has_click(const Rig* rig, const Sound* sound) {
  const double beat_s = rig_beat_s(rig, 2);
  return sound_height(sound, CLICK_HZ, beat_s - 0.02, beat_s + 0.031) > 0.01;
}

// A character for each tone: its height in quarters of the file's own. Then 'c' if it has a click.
static void check_output(const Rig* rig, const Sound* sound, const char* wanted) {
  char heard[16] = "";
  for (int tone = 0; tone < MOST_OUTPUTS; tone++) {
    const double height =
        sound_height(sound, hz_of(tone), rig_beat_s(rig, 1.3), rig_beat_s(rig, 1.8)) / HEIGHT;
    heard[tone] = (char)(height < 0.01 ? '.' : '0' + lround(4 * height));
  }
  heard[MOST_OUTPUTS] = has_click(rig, sound) ? 'c' : '\0';
  if (strcmp(heard, wanted) != 0) {
    printf("\noutput %d has %s, not %s", sound->output + 1, heard, wanted);
  }
  CHECK(!strcmp(heard, wanted));
}

// Outputs that are left out must be silent.
static void expect(PluginKind kind, const char* list, Outputs outputs,
                   const char* const wanted[MOST_OUTPUTS]) {
  Sound sounds[MOST_OUTPUTS];
  Rig* rig = played(kind, list, outputs, sounds);
  for (int i = 0; i < MOST_OUTPUTS; i++) {
    if (wanted[i]) check_output(rig, &sounds[i], wanted[i]);
    if (!wanted[i]) CHECK_EQUAL(sound_peak(&sounds[i], 0, INFINITY), 0);
  }
  finish(rig, sounds);
}

#define OUTPUTS(...) ((const char* const[MOST_OUTPUTS]){__VA_ARGS__})

static const char STEMS[] =
    "[A]\nclip = clip.wav\ntempo = 120\nstem = bass.wav -> 5\nstem = keys.wav -> 7-8\nstem = "
    "cues.wav -> ears";

TEST(each_stem_has_its_output_or_joins_the_hall_and_only_the_ears_have_cues_and_the_click) {
  const char* const ears[] = {"2.22.4..c", ".22.24..c"};
  expect(
      PLUGIN_STAGE8, STEMS, OUTPUTS_8,
      OUTPUTS("4.......", ".4......", ears[0], ears[1], "..4.....", NULL, "...4....", "....4..."));
  expect(PLUGIN_STAGE8, STEMS, OUTPUTS_6,
         OUTPUTS("4..4....", ".4..4...", ears[0], ears[1], "..4....."));
  expect(PLUGIN_STAGE8, STEMS, OUTPUTS_4, OUTPUTS("4.44....", ".44.4...", ears[0], ears[1]));
  expect(PLUGIN_STAGE, STEMS, OUTPUTS_SPLIT, OUTPUTS(".....4..c", "22422..."));
  expect(PLUGIN_STAGE, STEMS, OUTPUTS_STEREO, OUTPUTS("4.44....", ".44.4..."));
  expect(PLUGIN_STAGE, STEMS, OUTPUTS_8, OUTPUTS("4.44....", ".44.4..."));
}

TEST(a_file_of_eight_channels_has_the_outputs_in_order_and_a_stereo_stem_can_have_one) {
  expect(PLUGIN_STAGE8, "[A]\nclip = eight.wav\ntempo = 120\nclick = off", OUTPUTS_8,
         OUTPUTS("4.......", ".4......", "2.4.2.2.", ".2.4.2.2", "....4...", ".....4..", "......4.",
                 ".......4"));
  expect(PLUGIN_STAGE8, "[A]\ntempo = 120\nstem = clip.wav -> 6\nstem = bass.wav -> 2", OUTPUTS_6,
         OUTPUTS(NULL, "..4.....", "11......c", "112.....c", NULL, "22......"));
}

TEST(a_split_recordings_own_click_is_only_in_the_ears_and_takes_the_place_of_ours) {
  const char* left = "[A]\nclip = clip.wav\ntempo = 120\nsplit = left";
  expect(PLUGIN_STAGE8, left, OUTPUTS_4, OUTPUTS(".4......", ".4......", "42......", "42......"));
  expect(PLUGIN_STAGE, left, OUTPUTS_STEREO, OUTPUTS(".4......", ".4......"));
  expect(PLUGIN_STAGE, "[A]\nclip = clip.wav\ntempo = 120\nsplit = right\nclick = on",
         OUTPUTS_SPLIT, OUTPUTS(".4......c", "4......."));
}

TEST(a_songs_level_is_on_top_of_its_stems_own_and_leaves_the_cues_alone) {
  expect(PLUGIN_STAGE,
         "[A]\nclip = clip.wav\ntempo = 120\nlevel = -6 dB\nstem = bass.wav -> hall, +12 dB\nstem "
         "= cues.wav -> ears, -6 dB",
         OUTPUTS_SPLIT, OUTPUTS(".....2..c", "118....."));
}

TEST(the_ears_have_the_click_for_a_song_with_no_clip_or_a_midi_one_and_for_any_player) {
  expect(PLUGIN_STAGE8, "[A]", OUTPUTS_4, OUTPUTS(NULL, NULL, "........c", "........c"));
  expect(PLUGIN_STAGE, "[A]\nclip = notes.mid", OUTPUTS_SPLIT, OUTPUTS("........c"));
  expect(PLUGIN_STAGE, "[A]\nclick = off", OUTPUTS_SPLIT, OUTPUTS(NULL));
  for (Player player = PLAYER_NONE; player < PLAYER_BACKING; player++) {
    Sound sounds[MOST_OUTPUTS];
    Rig* rig = counted_in(PLUGIN_STAGE, folder_of_tones(), "[A]", OUTPUTS_SPLIT, sounds);
    rig_set(rig, "player", player);
    drummer_play(&rig->drummer, &ROCK, 1);
    rig_play(rig);
    CHECK(has_click(rig, &sounds[0]) && sound_peak(&sounds[1], 0, INFINITY) == 0);
    finish(rig, sounds);
  }
}

TEST(the_hall_and_the_ears_each_have_a_level_of_their_own) {
  Sound sounds[MOST_OUTPUTS];
  Rig* rig = counted_in(PLUGIN_STAGE8, folder_of_tones(), STEMS, OUTPUTS_6, sounds);
  rig_set(rig, "clip_db", -12);
  rig_set(rig, "ears_db", 0);
  drummer_play(&rig->drummer, &ROCK, 1);
  rig_play(rig);
  check_output(rig, &sounds[0], "1..1....");
  check_output(rig, &sounds[2], "4.44.4..c");
  check_output(rig, &sounds[4], "..1.....");
  finish(rig, sounds);
}

TEST(go_is_counted_in_the_ears_alone_even_for_a_song_with_no_click) {
  Sound sounds[MOST_OUTPUTS];
  Rig* rig = rig_listed(PLUGIN_STAGE, folder_of_tones(),
                        "[A]\nclip = bass.wav\ntempo = 120\nclick = off", 120);
  rig_set(rig, "outputs", OUTPUTS_SPLIT);
  rig_listen_to_all(rig, sounds);
  rig_until(rig, 1);
  rig_press(rig, "go");
  rig_until(rig, 4.2);
  for (int beat = 0; beat < 6; beat++) {
    CHECK_NEAR(sound_peak(&sounds[0], 1 + beat / 2.0, 1.002 + beat / 2.0), beat < 4 ? 0.24 : 0,
               0.02);
  }
  CHECK_BETWEEN(sound_peak(&sounds[1], 0, 2.95), 0, 1e-4);
  CHECK_NEAR(sound_peak(&sounds[1], 3.01, 3.03), HEIGHT, 0.01);
  finish(rig, sounds);
}

static double bursts(double time_s, int channel) {
  const double off_s = wrap(time_s - 0.25, 0.5);
  return (0.7 - 0.1 * channel) * exp(-off_s * off_s / 2e-6) * cos(2 * M_PI * 1500 * off_s);
}

static const char* folder_of_bursts(void) {
  const char* folder = scratch_folder();
  write_audio(folder, "a.wav", (AudioFile){WAV, 48000, 2, 4, bursts});
  write_audio(folder, "b.flac",
              (AudioFile){SF_FORMAT_FLAC | SF_FORMAT_PCM_16, 44100, 1, 8, bursts});
  write_audio(folder, "c.wav", (AudioFile){WAV, 96000, 2, 2, bursts});
  return folder;
}

#define BURSTS \
  "tempo = 120\nstart = 0.25\nloop = off\nclip = a.wav\nstem = b.flac -> 5\nstem = c.wav -> 7-8\n"

TEST(stems_of_any_rate_and_length_stay_together_and_on_the_click_in_any_key) {
  const char* const lists[] = {"[A]\n" BURSTS, "[A]\ntranspose = -6\n" BURSTS,
                               "[A]\ntranspose = 6\n" BURSTS};
  const char* folder = folder_of_bursts();
  for (int i = 0; i < COUNT_OF(lists); i++) {
    Sound sounds[MOST_OUTPUTS];
    Rig* rig = counted_in(PLUGIN_STAGE8, folder, lists[i], OUTPUTS_8, sounds);
    const double most_ms = i ? 4 : 1.5;  // half an octave is a stretch of 40 %
    rig_set(rig, "ears_db", -60);
    drummer_ramp(&rig->drummer, &ROCK, 4, 124);
    rig_play(rig);
    for (int beat = 0; beat < 16; beat++) {
      const double click_s =
          sound_centre_s(&sounds[2], rig_beat_s(rig, beat)) - 0.004;  // half its decay
      const double longest_s = sound_centre_s(&sounds[4], click_s);
      CHECK_NEAR(1000 * (longest_s - click_s), 0, most_ms);
      for (int output = 0; output <= 6; output += 6) {
        const double centre_s = sound_centre_s(&sounds[output], click_s);
        if (beat < (output ? 4 : 8)) CHECK_NEAR(1000 * (centre_s - longest_s), 0, most_ms);
        if (beat >= (output ? 4 : 8)) CHECK(isinf(centre_s));
      }
    }
    finish(rig, sounds);
  }
}

TEST(a_recording_is_transposed) {
  for (int semitones = -6; semitones <= 6; semitones += 4) {
    Sound sounds[MOST_OUTPUTS];
    char list[64];
    (void)snprintf(list, sizeof list, "[A]\nclip = bass.wav\ntempo = 120\ntranspose = %d",
                   semitones);
    Rig* rig = played(PLUGIN_STAGE, list, OUTPUTS_STEREO, sounds);
    const double hz = sound_pitch_hz(sounds, rig_beat_s(rig, 1), rig_beat_s(rig, 3));
    CHECK_NEAR(12 * log2(hz / hz_of(2)), semitones, 0.03);
    CHECK_NEAR(sound_height(sounds, hz, rig_beat_s(rig, 1), rig_beat_s(rig, 3)), HEIGHT, 0.01);
    finish(rig, sounds);
  }
}

TEST(a_segue_has_its_first_downbeat_whole_and_all_outputs_are_the_same_at_any_block_size) {
  const char* folder = folder_of_bursts();
  const uint32_t blocks[] = {4096, 61};
  Sound sounds[COUNT_OF(blocks)][MOST_OUTPUTS];
  for (int i = 0; i < COUNT_OF(blocks); i++) {
    Rig* rig = counted_in(
        PLUGIN_STAGE8, folder,
        "[A]\nthen = segue\nloop = off\nclip = c.wav\ntempo = 120\nstart = 0.25\n[B]\n" BURSTS,
        OUTPUTS_8, sounds[i]);
    rig->offline.block = blocks[i];
    drummer_play(&rig->drummer, &ROCK, 2);
    rig_play(rig);
    for (int output = 0; output <= 6; output += output ? 2 : 4) {
      const Sound* sound = &sounds[i][output];
      CHECK_NEAR(sound_centre_s(sound, rig_beat_s(rig, 4)), rig_beat_s(rig, 4), 0.02);
      CHECK_BETWEEN(sound_peak(sound, rig_beat_s(rig, 3.9), rig_beat_s(rig, 4.1)), 0.45, 0.8);
    }
    rig_free(rig);
    for (int output = 0; output < MOST_OUTPUTS; output += 2) {
      CHECK(sounds_equal(&sounds[0][output], &sounds[i][output], 5.9));
    }
  }
  for (int i = 0; i < COUNT_OF(blocks); i++) sounds_free(sounds[i]);
}

TEST(stems_that_add_up_to_more_than_full_scale_can_be_turned_down_unharmed) {
  Sound sounds[MOST_OUTPUTS];
  Rig* rig = counted_in(PLUGIN_STAGE, folder_of_tones(),
                        "[A]\ntempo = 120\nstem = bass.wav, 20 dB\nstem = bass.wav, 20 dB",
                        OUTPUTS_STEREO, sounds);
  rig_set(rig, "clip_db", -26);
  drummer_play(&rig->drummer, &ROCK, 1);
  rig_play(rig);
  check_output(rig, sounds, "..4.....");
  finish(rig, sounds);
}

TEST(a_recording_rings_out_to_its_end_after_the_last_stroke) {
  Sound sounds[MOST_OUTPUTS];
  Rig* rig = counted_in(PLUGIN_STAGE, folder_of_tones(),
                        "[A]\nclip = bass.wav\ntempo = 140\nloop = off\ncoast = always",
                        OUTPUTS_STEREO, sounds);
  drummer_play(&rig->drummer, &STOP, 1);
  drummer_play(&rig->drummer, &SILENT_BAR, 4);
  rig_play(rig);
  CHECK_NEAR(sound_height(sounds, hz_of(2), rig_beat_s(rig, 8.9), rig_beat_s(rig, 9.1)), HEIGHT,
             0.01);
  CHECK_BETWEEN(sound_peak(sounds, rig_beat_s(rig, 9.6), INFINITY), 0, 1e-4);
  finish(rig, sounds);
}
