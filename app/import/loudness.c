#include "app/import/loudness.h"

#include <stdlib.h>

#include "app/analysis/hall_mix.h"
#include "app/system/parallel.h"
#include "base/median.h"
#include "base/numbers.h"
#include "setlist/clip_files.h"

// Low enough that a sparse backing can be brought up to it without meeting the limiter.
static const double USUAL_LUFS = -20;
enum { SONGS_HEARD = 3 };

typedef struct {
  SongFiles files;
  char paths[MOST_STEMS + 1][PATH_SIZE];
  double lufs;
} HeardSong;

static void add_file(HeardSong* sample, const char* origin, const char* typed, Routing routing,
                     float song_db) {
  char* path = sample->paths[sample->files.count];
  routing.level_db += song_db;
  if (file_kind_by_name(typed) != FILE_AUDIO || !file_find(origin, typed, path)) return;
  sample->files.audio[sample->files.count++] = (SongFile){.path = path, .routing = routing};
}

static void measure(void* context, int number) {
  HeardSong* sample = (HeardSong*)context + number;
  HallMix mix = {0};
  sample->lufs = hall_mix_measure(&sample->files, NULL, &mix, &(Error){0}) ? mix.lufs : NAN;
  envelope_free(&mix.envelope);
}

double loudness_target(const SetList* list, const char* path) {
  HeardSong* samples = calloc(SONGS_HEARD, sizeof *samples);
  int count = 0;
  for (int i = 0; samples && count < SONGS_HEARD && i < list->count; i++) {
    const ListedSong* song = &list->songs[i];
    add_file(&samples[count], path, song->clip, (Routing){.split = song->split}, song->level_db);
    for (const Stem* stem = song->stems; stem < song->stems + song->stem_count; stem++) {
      add_file(&samples[count], path, stem->path, stem->routing, song->level_db);
    }
    count += samples[count].files.count > 0;
  }
  parallel_for(count, measure, samples);
  double heard[SONGS_HEARD];
  int heard_count = 0;
  for (int i = 0; i < count; i++) {
    if (isfinite(samples[i].lufs)) heard[heard_count++] = samples[i].lufs;
  }
  free(samples);
  return heard_count ? median_of(heard, heard_count) : USUAL_LUFS;
}
