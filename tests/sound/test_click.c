// Forebeat Stage's click.
#include "../support/sound.h"

#define SECONDS 8

static Rig* staged(const char* preset, double rate_hz, uint32_t block, Sound* sound) {
  Rig* rig = rig_as(PLUGIN_STAGE, rig_new_at(preset, 120, rate_hz, block));
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, 3);
  for (int i = 0; i < LONGEST_BLOCK; i++) rig->host->mic[i] = rig->host->out[0][i] = NAN;
  rig_listen(rig, sound);
  return rig;
}

TEST(each_click_sounds_on_its_notes_frame_higher_on_one_and_softer_between_beats) {
  const double rates_hz[] = {44100, 192000};
  for (int i = 0; i < COUNT_OF(rates_hz); i++) {
    Sound sound;
    Rig* rig = staged("click", rates_hz[i], 256, &sound);
    rig_set(rig, "subdivision", 2);
    rig_set(rig, "click_db", -6);
    rig_until(rig, SECONDS);
    const Notes* clicks = rig_notes(rig, ANY_NOTE, 0, SECONDS - 0.1);
    CHECK(clicks->count >= 20 && sound_peak(&sound, 0, clicks->at[0].time_s) == 0);
    for (int n = 0; n < clicks->count; n++) {
      const double time_s = clicks->at[n].time_s;
      CHECK_EQUAL(sound_peak(&sound, time_s - 0.05, time_s), 0);
      CHECK_NEAR(sound_peak(&sound, time_s, time_s + 0.0003), n % 2 ? 0.25 : 0.5, 0.02);
      CHECK_NEAR(sound_pitch_hz(&sound, time_s, time_s + 0.02), n % 8 ? 1320 : 1980, 5);
    }
    CHECK(!memcmp(sound.left, sound.right, sound.frames * sizeof *sound.left));
    rig_free(rig);
    sound_free(&sound);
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
    Sound sound;
    Rig* rig = staged(cases[i].preset, 48000, 256, &sound);
    rig_set(rig, cases[i].symbol, cases[i].value);
    rig_until(rig, SECONDS);
    CHECK_BETWEEN(sound_peak(&sound, 0, SECONDS), 0.95 * cases[i].peak, 1.005 * cases[i].peak);
    rig_free(rig);
    sound_free(&sound);
  }
}

TEST(the_click_is_the_same_at_any_block_size) {
  const uint32_t blocks[] = {8192, 1, 61};
  Sound sounds[COUNT_OF(blocks)];
  for (int i = 0; i < COUNT_OF(blocks); i++) {
    Rig* rig = staged("click", 16000, blocks[i], &sounds[i]);
    rig_set(rig, "subdivision", 4);
    rig_until(rig, SECONDS);
    rig_free(rig);
    CHECK(sounds_equal(&sounds[0], &sounds[i], SECONDS) &&
          sound_peak(&sounds[i], 0, SECONDS) > 0.2);
  }
  for (int i = 0; i < COUNT_OF(blocks); i++) sound_free(&sounds[i]);
}
