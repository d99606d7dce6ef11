#include "../support/score.h"
#include "../support/sound.h"
#include "base/numbers.h"
#include "clip/song_source.h"
#include "decode/decoder.h"

// Longer than what is decoded before a song is handed over.
static const double LONG_S = 60;

static Clip* opened(SongSource* source, const char* folder, const char* keys) {
  ClipFiles files = {0};
  char list[160];
  (void)snprintf(list, sizeof list, "[A]\ntempo = 120\n%s", keys);
  (void)snprintf(files.path, sizeof files.path, "%s", write_text(folder, "set.txt", list));
  return song_source_open(source, &files, 0, CHECK_EVERY_SONG, &(Error){0});
}

static Clip* decoded(SongSource* source, const char* folder, const char* keys) {
  Clip* clip = opened(source, folder, keys);
  while (!recording_is_whole(clip->recording)) {
    CHECK(recording_decode(clip->recording, &(Error){0}));
  }
  return clip;
}

static bool is_decoded_again(SongSource* source, const char* folder, const char* keys) {
  Clip* clip = opened(source, folder, keys);
  const bool is_new = !recording_is_whole(clip->recording);
  clip_free(clip);
  return is_new;
}

TEST(a_song_is_decoded_again_only_if_its_sound_has_changed) {
  const AudioFile file = {SF_FORMAT_WAV | SF_FORMAT_PCM_16, 8000, 2, LONG_S, plain_tone};
  const char* folder = scratch_folder();
  SongSource source = {.audio = {&SOUND_FILES, 48000}};
  write_audio(folder, "a.wav", file);
  Clip* playing = decoded(&source, folder, "clip = a.wav");

  CHECK(!is_decoded_again(&source, folder, "clip = a.wav\nlevel = -6\nstart = 1"));
  CHECK(is_decoded_again(&source, folder, "clip = a.wav\ntranspose = 1"));
  CHECK(is_decoded_again(&source, folder, "clip = a.wav\nsplit = left"));
  CHECK(is_decoded_again(&source, folder, "stem = a.wav -> 5"));
  write_audio(folder, "a.wav", file);
  CHECK(is_decoded_again(&source, folder, "clip = a.wav"));
  clip_free(playing);
  song_source_close(&source);
}

static double late_tone(double time_s, int channel) {
  return time_s < 1 ? 0 : 0.3 * sin(2700 * time_s + channel);
}

static float sample_of(const Mix* mix, int64_t sample) {
  const float scale = mix->scales[sample / mix->channels / SPAN_FRAMES];
  return scale > 0 ? scale * (float)mix->samples[sample] : 0;
}

static float largest_difference(const Recording* a, const Recording* b) {
  float largest = 0;
  for (Bus bus = 0; bus < BUSES; bus++) {
    for (int64_t i = 0; i < a->frames * a->buses[bus].channels; i++) {
      largest = fmaxf(largest, fabsf(sample_of(&a->buses[bus], i) - sample_of(&b->buses[bus], i)));
    }
  }
  return largest;
}

TEST(a_stem_whose_level_has_been_moved_again_and_again_sounds_as_if_it_had_been_set_so) {
  const AudioFile file = {SF_FORMAT_WAV | SF_FORMAT_PCM_16, 8000, 2, 2, plain_tone};
  const char* folder = scratch_folder();
  SongSource source = {.audio = {&SOUND_FILES, 48000}};
  write_audio(folder, "a.wav", file);
  write_audio(folder, "same.wav", file);
  write_audio(folder, "b.wav", (AudioFile){file.format, 11025, 1, 3, late_tone});
  Clip* clip = NULL;
  for (int move = 100; move >= 0; move--) {
    char keys[128];
    (void)snprintf(keys, sizeof keys, "clip = a.wav\nstem = b.wav, %d dB\nstem = b.wav -> 5, %d dB",
                   move * 7 % 66 - 60, move / 10 - 3);
    Clip* moved = decoded(&source, folder, keys);
    clip_free(clip);
    clip = moved;
  }
  Clip* set =
      decoded(&source, folder, "clip = same.wav\nstem = b.wav, -60 dB\nstem = b.wav -> 5, -3 dB");
  CHECK(largest_difference(clip->recording, set->recording) < gain_of_db(-66));
  clip_free(clip);
  clip_free(set);
  song_source_close(&source);
}
