// How long a song of 32 stems takes to be ready, and to be ready again after a change of level.
//
//   ready-cost    prints a table. It has ffmpeg make the files, in a temporary folder
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/numbers.h"
#include "clip/song_source.h"
#include "decode/decoder.h"
#include "system/process.h"
#include "system/wall_clock.h"

static const char* const FILES[] = {"a.flac", "a.mp3", "a.ogg", "a.m4a", "a.wma", "a.aac"};
static const char LIST[] = "set.txt";

static bool write_files(void) {
  Process ffmpeg = {0};
  const char* words[16] = {"ffmpeg", "-f", "lavfi", "-i",
                           "anoisesrc=d=240:r=44100:a=0.2,aformat=channel_layouts=stereo"};
  for (int i = 0; i < COUNT_OF(FILES); i++) words[5 + i] = FILES[i];
  if (process_start(&ffmpeg, words, false)) return false;
  while (fgetc(ffmpeg.output) != EOF) continue;
  process_end(&ffmpeg);
  return true;
}

static Clip* load(const char* stem, int song_db, int stem_db, double* spent_s) {
  static SongSource source = {.audio = {&SOUND_FILES, 48000}};
  FILE* list = fopen(LIST, "w");
  if (!list) exit(EXIT_FAILURE);
  (void)fprintf(list, "[Song]\ntempo = 120\nlevel = %d\n", song_db);
  for (int i = 0; i < MOST_STEMS; i++) {
    (void)fprintf(list, "stem = %s, %d dB\n", stem, i ? 0 : stem_db);
  }
  (void)fclose(list);
  Error error = {0};
  const double began_s = wall_now_s();
  Clip* clip =
      song_source_open(&source, &(ClipFiles){.path = "set.txt"}, 0, (ListCheck){true, ""}, &error);
  *spent_s = wall_now_s() - began_s;
  if (!*error.text) return clip;
  (void)fprintf(stderr, "%s\n", error.text);
  exit(EXIT_FAILURE);
}

static void measure(const char* stem) {
  double spent_s[3];
  const double began_s = wall_now_s();
  Clip* clip = load(stem, 0, 0, &spent_s[0]);
  while (!recording_is_whole(clip->recording)) {
    if (!recording_decode(clip->recording, &(Error){0})) exit(EXIT_FAILURE);
  }
  const double whole_s = wall_now_s() - began_s;
  clip_free(load(stem, -3, 0, &spent_s[1]));
  clip_free(load(stem, 0, -3, &spent_s[2]));
  clip_free(clip);
  printf("| %s | %.2f | %.0f | %.2f | %.2f |\n", file_ending(stem), spent_s[0], whole_s, spent_s[1],
         spent_s[2]);
  (void)fflush(stdout);
}

int main(void) {
  char folder[] = "/tmp/forebeat-XXXXXX";
  if (!mkdtemp(folder) || chdir(folder) || !write_files()) return EXIT_FAILURE;
  printf(
      "| 32 stereo stems of four minutes, in seconds | Ready | All decoded | After a change of the "
      "song's level | Of a stem's |\n| --- | --- | --- | --- | --- |\n");
  for (int i = 0; i < COUNT_OF(FILES); i++) {
    measure(FILES[i]);
    unlink(FILES[i]);
  }
  unlink(LIST);
  return rmdir(folder) ? EXIT_FAILURE : EXIT_SUCCESS;
}
