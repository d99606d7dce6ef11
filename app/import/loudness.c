#include "app/import/loudness.h"

#include <stdlib.h>

#include "app/analysis/hall_mix.h"
#include "app/system/parallel.h"
#include "base/hash.h"
#include "base/median.h"
#include "setlist/stems.h"
#include "system/file.h"
#include "system/mutex.h"

// Low enough that a sparse backing can be brought up to it without meeting the limiter.
static const double USUAL_LUFS = -20;
enum { SONGS_HEARD = 3, REMEMBERED = 64 };

typedef struct {
  SongFiles files;
  char paths[MOST_STEMS + 1][PATH_SIZE];
  double lufs;  // as it is played
} SampleSong;

static struct {
  Mutex lock;
  int count;
  struct {
    uint64_t key;
    double lufs;
  } at[REMEMBERED];
} measured = {.lock = MUTEX_UNLOCKED};

// Whatever the order of its files. Any pair of outputs counts as the hall does.
static uint64_t key_of_mix(const SongFiles* files, StemKinds live) {
  uint64_t key = 0;
  for (const SongFile* file = files->audio; file < files->audio + files->count; file++) {
    const Routing routing = file->routing;
    if (routing.is_off || kinds_have(live, routing.kind) || is_for_the_ears(file)) continue;
    const float fields[] = {routing.level_db, (float)routing.split,
                            (float)(routing.first == routing.last ? routing.first : 0)};
    key += hash_bytes(file_stamp(file->path), fields, sizeof fields);
  }
  return key;
}

void loudness_remember(const SongFiles* files, StemKinds live, double lufs) {
  const uint64_t key = key_of_mix(files, live);
  mutex_lock(&measured.lock);
  measured.at[measured.count % REMEMBERED].key = key;
  measured.at[measured.count++ % REMEMBERED].lufs = lufs;
  mutex_unlock(&measured.lock);
}

// Is NaN if it is not known.
static double recall(const SongFiles* files) {
  const uint64_t key = key_of_mix(files, 0);
  double lufs = NAN;
  mutex_lock(&measured.lock);
  for (int i = 0; i < min_int(measured.count, REMEMBERED); i++) {
    if (measured.at[i].key == key) lufs = measured.at[i].lufs;
  }
  mutex_unlock(&measured.lock);
  return lufs;
}

static void measure(void* context, int number) {
  SampleSong* sample = (SampleSong*)context + number;
  HallMix mix = {.lufs = recall(&sample->files)};
  if (isnan(mix.lufs) && hall_mix_measure(&sample->files, 0, NULL, &mix, &(Error){0})) {
    loudness_remember(&sample->files, 0, mix.lufs);
  }
  sample->lufs += mix.lufs;
  envelope_free(&mix.envelope);
}

// A desk mixes the stems' outputs into the hall, so it is no matter which of them a stem has.
static Routing as_in_the_hall(Routing routing) {
  if (routing.first > bus_output(BUS_5_6) && routing.last - routing.first < 2) {
    routing.first = routing.last = 0;
  }
  return routing;
}

static void take_files(SampleSong* sample, const char* origin, ListedSong song, StemKinds live) {
  Stem stems[MOST_STEMS + 1];
  song.live = live;
  song.clip_routing.split = song.split;
  sample->lufs = song.level_db;
  for (int i = 0, count = stems_list(&song, stems); i < count; i++) {
    char* path = sample->paths[sample->files.count];
    const Routing routing = as_in_the_hall(stem_as_played(&song, stems[i].path, stems[i].routing));
    if (routing.is_off || routing.kind == STEM_TIMECODE ||
        !file_find(origin, stems[i].path, path)) {
      continue;
    }
    sample->files.audio[sample->files.count++] = (SongFile){.path = path, .routing = routing};
  }
}

double loudness_target(const ListText* text) {
  const ListText* home = text->library && text->library->list.count ? text->library : text;
  SampleSong* samples = calloc(SONGS_HEARD, sizeof *samples);
  int count = 0;
  for (int i = 0; samples && count < SONGS_HEARD && i < home->list.count; i++) {
    take_files(&samples[count], home->path, home->list.songs[i], loudness_live(text));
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
