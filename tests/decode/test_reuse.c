#include "../support/score.h"
#include "../support/sound.h"
#include "decode/decoder.h"
#include "setlist/library.h"

// Longer than what is decoded before a song is handed over.
static const double LONG_S = 60;

static double tone(double time_s, int channel) { return 0.5 * sin(1000 * time_s + channel); }

static Clip* opened(Library* library, const char* folder, const char* keys) {
  ClipFiles files = {0};
  char list[128];
  (void)snprintf(list, sizeof list, "[A]\ntempo = 120\n%s", keys);
  (void)snprintf(files.path, sizeof files.path, "%s", write_text(folder, "set.txt", list));
  return library_open(library, &files, 0, CHECK_EVERY_SONG, &(Error){0});
}

static bool is_decoded_again(Library* library, const char* folder, const char* keys) {
  Clip* clip = opened(library, folder, keys);
  const bool is_new = !recording_is_whole(clip->recording);
  clip_free(clip);
  return is_new;
}

TEST(a_song_is_decoded_again_only_if_its_sound_has_changed) {
  const AudioFile file = {SF_FORMAT_WAV | SF_FORMAT_PCM_16, 8000, 2, LONG_S, tone};
  const char* folder = scratch_folder();
  Library library = {.audio = {&SOUND_FILES, 48000}};
  write_audio(folder, "a.wav", file);
  Clip* playing = opened(&library, folder, "clip = a.wav");
  while (!recording_is_whole(playing->recording)) library_decode(playing->recording, &(Error){0});

  CHECK(!is_decoded_again(&library, folder, "clip = a.wav\nlevel = -6\nstart = 1"));
  CHECK(is_decoded_again(&library, folder, "clip = a.wav\ntranspose = 1"));
  CHECK(is_decoded_again(&library, folder, "clip = a.wav\nsplit = left"));
  CHECK(is_decoded_again(&library, folder, "stem = a.wav, -6 dB"));
  write_audio(folder, "a.wav", file);
  CHECK(is_decoded_again(&library, folder, "clip = a.wav"));
  clip_free(playing);
  library_close(&library);
}
