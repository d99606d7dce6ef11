// Which stems are heard, and a mix that is changed in mid-song.
#include "../support/score.h"
#include "../support/sound.h"

enum { BASS_HZ = 200, KEYS_HZ = 700, CODE_HZ = 1900 };
#define SONG "[A]\ntempo = 120\nclick = off\n"

static double sine(double time_s, int hz) { return 0.2 * sin(2 * M_PI * hz * time_s); }
static double bass(double time_s, int channel) { return sine(time_s, BASS_HZ + 0 * channel); }
static double keys(double time_s, int channel) { return sine(time_s, KEYS_HZ + 0 * channel); }
static double code(double time_s, int channel) { return sine(time_s, CODE_HZ + 0 * channel); }

static Rig* rig_playing(const char* folder, const char* list, Outputs outputs, Sound* sounds) {
  const int format = SF_FORMAT_WAV | SF_FORMAT_PCM_16;
  write_audio(folder, "bass.wav", (AudioFile){format, 16000, 1, 12, bass});
  write_audio(folder, "keys.wav", (AudioFile){format, 16000, 1, 12, keys});
  write_audio(folder, "LTC.wav", (AudioFile){format, 16000, 1, 12, code});
  Rig* rig = rig_listed(PLUGIN_STAGE8, folder, list, 120);
  rig_set(rig, "outputs", outputs);
  rig_listen_to_all(rig, sounds);
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, 4);
  return rig;
}

static double height_at(const Rig* rig, const Sound* sound, int hz, double beat) {
  return sound_height(sound, hz, rig_beat_s(rig, beat), rig_beat_s(rig, beat + 0.5));
}

TEST(a_stem_is_silent_if_it_is_off_or_played_live_and_so_is_a_clip) {
  const struct {
    const char* list;
    double bass, keys;
  } cases[] = {
      {"live = bass\n" SONG "clip = bass.wav\nstem = keys.wav", 0, 0.2},
      {"live = bass\n" SONG "clip = bass.wav", 0.2, 0},
      {"live = guitar\n" SONG "clip = bass.wav, -6 dB\nstem = keys.wav as guitar", 0.1, 0},
      {SONG "clip = bass.wav -> off\nstem = keys.wav -> off\nstem = gone.wav -> off", 0, 0}};
  for (int i = 0; i < COUNT_OF(cases); i++) {
    Sound sounds[MOST_OUTPUTS];
    Rig* rig = rig_playing(scratch_folder(), cases[i].list, OUTPUTS_STEREO, sounds);
    rig_until(rig, rig_beat_s(rig, 4));
    CHECK_NEAR(height_at(rig, sounds, BASS_HZ, 2), cases[i].bass, 0.005);
    CHECK_NEAR(height_at(rig, sounds, KEYS_HZ, 2), cases[i].keys, 0.005);
    CHECK_EQUAL(rig->host->errors, 0);
    rig_free(rig);
    sounds_free(sounds);
  }
}

TEST(timecode_is_only_ever_on_an_output_of_its_own) {
  const char* const lists[] = {SONG "clip = bass.wav\nstem = LTC.wav -> 8\nstem = LTC.wav",
                               SONG "clip = bass.wav\nstem = LTC.wav -> 8\nstem = LTC.wav -> ears"};
  for (int has_it = 0; has_it <= 1; has_it++) {
    Sound sounds[MOST_OUTPUTS];
    Rig* rig = rig_playing(scratch_folder(), lists[has_it], has_it ? OUTPUTS_8 : OUTPUTS_4, sounds);
    rig_until(rig, rig_beat_s(rig, 4));
    for (int output = 0; output < MOST_OUTPUTS; output++) {
      CHECK_NEAR(height_at(rig, &sounds[output], CODE_HZ, 2), has_it && output == 7 ? 0.2 : 0,
                 0.005);
    }
    rig_free(rig);
    sounds_free(sounds);
  }
}

TEST(a_new_mix_is_heard_within_a_beat_and_with_no_click_or_dip) {
  const struct {
    const char* list;
    double bass, keys;
  } mixes[] = {{SONG "clip = bass.wav\nstem = keys.wav -> off", 0.2, 0},
               {SONG "clip = bass.wav\nstem = keys.wav, -6 dB", 0.2, 0.1},
               {SONG "clip = bass.wav\nstem = keys.wav -> 5", 0.2, 0},
               {SONG "clip = bass.wav\nstem = keys.wav -> 5\nlevel = -6", 0.1, 0}};
  const char* folder = scratch_folder();
  Sound sounds[MOST_OUTPUTS];
  Rig* rig = rig_playing(folder, SONG "clip = bass.wav\nstem = keys.wav", OUTPUTS_8, sounds);
  for (int i = 0; i < COUNT_OF(mixes); i++) {
    const double beat = 1.3 + 3 * i;
    rig_until(rig, rig_beat_s(rig, beat));
    host_set_text(rig->host, TEXT_CLIP, write_text(folder, "set.txt", mixes[i].list));
    rig_until(rig, rig_beat_s(rig, beat + 2));
    CHECK_NEAR(height_at(rig, sounds, KEYS_HZ, beat + 1), mixes[i].keys, 0.005);
    for (int tenth = 0; tenth < 10; tenth++) {
      const double from_s = rig_beat_s(rig, beat + tenth / 10.0);
      CHECK_BETWEEN(sound_height(sounds, BASS_HZ, from_s, from_s + 0.05), 0.9 * mixes[i].bass,
                    0.22);
    }
    CHECK_NEAR(height_at(rig, sounds, BASS_HZ, beat + 1), mixes[i].bass, 0.005);
  }
  CHECK_BETWEEN(sound_roughness(sounds, rig_beat_s(rig, 1), rig_beat_s(rig, 12)), 0, 0.003);
  rig_free(rig);
  sounds_free(sounds);
}
