// What stretching must leave as it is.
#include "../support/score.h"
#include "../support/sound.h"

static const double CHORD_HZ[] = {262, 330, 392};
static const double HEIGHT = 0.15;

static double chord(double time_s, int channel) {
  (void)channel;
  double sum = 0;
  for (int i = 0; i < COUNT_OF(CHORD_HZ); i++) sum += HEIGHT * sin(2 * M_PI * CHORD_HZ[i] * time_s);
  return sum;
}

// A click on the left, and music on the right.
static double split(double time_s, int channel) {
  return channel ? chord(time_s, 0)
                 : 0.7 * sin(2 * M_PI * 1000 * time_s) * exp(-60 * fmod(time_s, 0.5));
}

// A voice in the middle, and something else on each side. The left's notes have attacks.
static double wide(double time_s, int channel) {
  const double side = channel ? 0.2 * sin(2 * M_PI * 1300 * time_s) : split(time_s, 0);
  return 0.2 * sin(2 * M_PI * 2500 * time_s) + side;
}

// Eight bars at a tempo that moves from one to another, with a recording at 120 BPM.
static Rig* stretched(Wave wave, int channels, double rate_hz, const double bpm[2], Sound* sound) {
  const AudioFile file = {SF_FORMAT_WAV | SF_FORMAT_PCM_16, 48000, channels, 18, wave};
  Rig* rig = rig_as(PLUGIN_STAGE, rig_new_at("backing", bpm[0], rate_hz, 256));
  host_set_text(rig->host, TEXT_CLIP, write_audio(scratch_folder(), "a 120bpm.wav", file));
  rig_listen(rig, sound);
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_ramp(&rig->drummer, &ROCK, 8, bpm[1]);
  rig_play(rig);
  return rig;
}

static void keep_difference(Sound* sound) {
  for (size_t i = 0; i < sound->frames; i++) sound->left[i] -= sound->right[i];
}

TEST(a_held_chord_never_drops_out_at_the_recordings_tempo_or_while_crossing_it) {
  const struct {
    double rate_hz, bpm[2];
  } cases[] = {{48000, {120, 120}}, {44100, {116, 124}}, {48000, {124, 116}}, {96000, {120, 120}}};
  for (int i = 0; i < COUNT_OF(cases); i++) {
    Sound sound;
    Rig* rig = stretched(chord, 1, cases[i].rate_hz, cases[i].bpm, &sound);
    double lowest = INFINITY;
    for (int step = 0; step < 500; step++) {
      const double from_s = rig_beat_s(rig, 1) + 0.025 * step;
      lowest = fmin(lowest, sound_height(&sound, CHORD_HZ[step % 3], from_s, from_s + 0.051));
    }
    CHECK_BETWEEN(lowest / HEIGHT, 0.85, 1);
    keep_difference(&sound);
    CHECK_BETWEEN(sound_peak(&sound, 0, INFINITY), 0, 1e-4);
    rig_free(rig);
    sound_free(&sound);
  }
}

TEST(a_click_on_one_side_stays_there) {
  Sound sound;
  Rig* rig = stretched(split, 2, 48000, (double[]){112, 124}, &sound);
  Sound music = sound;
  music.left = sound.right;
  const double from_s = rig_beat_s(rig, 1);
  const double to_s = rig_beat_s(rig, 31);
  CHECK_BETWEEN(sound_height(&music, 1000, from_s, to_s) / sound_height(&sound, 1000, from_s, to_s),
                0, 1e-3);
  for (int beat = 1; beat < 31; beat++) {
    CHECK_BETWEEN(sound_peak(&sound, rig_beat_s(rig, beat + 0.5), rig_beat_s(rig, beat + 0.8)), 0,
                  1e-4);
  }
  rig_free(rig);
  sound_free(&sound);
}

TEST(what_is_in_the_middle_of_a_stereo_recording_stays_there) {
  Sound sound;
  Rig* rig = stretched(wide, 2, 48000, (double[]){96, 100}, &sound);
  keep_difference(&sound);
  CHECK_BETWEEN(sound_height(&sound, 2500, rig_beat_s(rig, 1), rig_beat_s(rig, 30)), 0, 0.01);
  CHECK_NEAR(sound_height(&sound, 1300, rig_beat_s(rig, 1), rig_beat_s(rig, 30)), 0.2, 0.01);
  rig_free(rig);
  sound_free(&sound);
}
