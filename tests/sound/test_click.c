// Forebeat Stage's click.
#include <stdlib.h>

#include "../support/rig.h"

enum { SECONDS = 8 };

typedef struct {
  float* samples;
  double rate_hz;
} Recording;

// Frees nothing of the rig. The caller frees the samples.
static Recording record(Rig* rig, uint32_t block) {
  Host* host = rig->host;
  const int64_t frames = (int64_t)(SECONDS * host->rate_hz);
  const Recording recording = {calloc((size_t)frames + block, sizeof(float)), host->rate_hz};
  if (!recording.samples) abort();
  bool in_the_middle = true;
  drummer_finish(&rig->drummer);
  while (host->frame < frames) {
    float* next = recording.samples + host->frame;
    for (uint32_t i = 0; i < block; i++) host->mic[i] = host->left[i] = host->right[i] = NAN;
    offline_block(&rig->offline, block);
    for (uint32_t i = 0; i < block; i++) {
      next[i] = host->left[i];
      in_the_middle &= host->left[i] == host->right[i];
    }
  }
  CHECK(in_the_middle);
  return recording;
}

static double peak(Recording recording, double from_s, double to_s) {
  double peak = 0;
  for (long i = lround(from_s * recording.rate_hz); i < lround(to_s * recording.rate_hz); i++) {
    peak = fmax(peak, fabsf(recording.samples[i]));
  }
  return peak;
}

static double pitch_hz(Recording recording, double from_s) {
  const float* samples = recording.samples + lround(from_s * recording.rate_hz);
  int crossings = 0;
  for (int i = 1; i < 0.02 * recording.rate_hz; i++) crossings += samples[i - 1] * samples[i] < 0;
  return crossings / 0.04;
}

static Rig* staged(const char* preset, double rate_hz) {
  Rig* rig = rig_as(EDITION_STAGE, rig_new_at(preset, 120, rate_hz, 256));
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, 3);
  return rig;
}

TEST(each_click_sounds_on_its_notes_frame_higher_on_one_and_softer_between_beats) {
  const double rates_hz[] = {44100, 192000};
  for (int i = 0; i < COUNT_OF(rates_hz); i++) {
    Rig* rig = staged("click", rates_hz[i]);
    rig_set(rig, "subdivision", 2);
    rig_set(rig, "click_db", -6);
    const Recording sound = record(rig, 256);
    const Notes* clicks = rig_notes(rig, ANY_NOTE, 0, SECONDS - 0.1);
    CHECK(clicks->count >= 20 && peak(sound, 0, clicks->at[0].time_s) == 0);
    for (int n = 0; n < clicks->count; n++) {
      const double time_s = clicks->at[n].time_s;
      CHECK_EQUAL(peak(sound, time_s - 0.05, time_s), 0);
      CHECK_NEAR(peak(sound, time_s, time_s + 0.0003), n % 2 ? 0.25 : 0.5, 0.02);
      CHECK_NEAR(pitch_hz(sound, time_s), n % 8 ? 1320 : 1980, 40);
    }
    free(sound.samples);
    rig_free(rig);
  }
}

TEST(only_the_click_and_interval_mode_sound_and_the_lowest_level_is_off) {
  const struct {
    const char *preset, *symbol;
    double value, peak;
  } cases[] = {{"click", "click_db", -60, 0},   {"click", "click_db", 0, 1},
               {"click", "velocity", 20, 0.25}, {"click", "enabled", 0, 0},
               {"interval", "thru", 0, 0.25},   {"shadow", "thru", 0, 0},
               {"backing", "thru", 0, 0},       {"clock", "thru", 1, 0}};
  for (int i = 0; i < COUNT_OF(cases); i++) {
    Rig* rig = staged(cases[i].preset, 48000);
    rig_set(rig, cases[i].symbol, cases[i].value);
    const Recording sound = record(rig, 256);
    CHECK_BETWEEN(peak(sound, 0, SECONDS), 0.95 * cases[i].peak, 1.005 * cases[i].peak);
    free(sound.samples);
    rig_free(rig);
  }
}

TEST(the_sound_is_the_same_at_any_block_size) {
  const uint32_t blocks[] = {8192, 1, 61};
  Recording sounds[COUNT_OF(blocks)];
  for (int i = 0; i < COUNT_OF(blocks); i++) {
    Rig* rig = staged("click", 16000);
    rig_set(rig, "subdivision", 4);
    sounds[i] = record(rig, blocks[i]);
    int differing = 0;
    for (int n = 0; n < SECONDS * 16000; n++)
      differing += sounds[i].samples[n] != sounds[0].samples[n];
    CHECK(!differing && peak(sounds[i], 0, SECONDS) > 0.2);
    rig_free(rig);
  }
  for (int i = 0; i < COUNT_OF(blocks); i++) free(sounds[i].samples);
}
