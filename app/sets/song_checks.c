#include "app/sets/song_checks.h"

#include <stdio.h>
#include <string.h>

#include "app/analysis/frames.h"
#include "app/system/disk.h"
#include "app/system/program.h"
#include "base/hash.h"
#include "system/wall_clock.h"

static const double REST_S = 0.5, LONGEST_TURN_S = 0.25;

// Of all in the list that the facts depend on.
static uint64_t hash_keys(const char* list_path, const ListedSong* song) {
  const SongOptions* options = &song->options;
  const double numbers[] = {
      options->bpm,
      options->start_s,
      options->pickup_beats,
      song->meter.count,
      song->meter.unit,
      song->split,
      song->section_count ? (double)song->sections[song->section_count - 1].bar : 0};
  uint64_t hash = hash_bytes(0, numbers, sizeof numbers);
  hash = hash_bytes(hash_bytes(hash, list_path, strlen(list_path)), song->clip, strlen(song->clip));
  hash = hash_bytes(hash, song->part, strlen(song->part));
  for (const Stem* stem = song->stems; stem < song->stems + song->stem_count; stem++) {
    hash = hash_bytes(hash, stem->path, strlen(stem->path));
    hash = hash_bytes(hash, (int[]){stem->routing.first, stem->routing.last}, 2 * sizeof(int));
  }
  return hash;
}

static uint64_t hash_files(const char* list_path, const ListedSong* song) {
  uint64_t hash = 0;
  for (int file = 0; file < song_file_count(song); file++) {
    const char* typed = song_file(song, file);
    char path[PATH_SIZE];
    char midi[PATH_SIZE];
    if (!*typed || !file_find(list_path, typed, path)) continue;
    file_name_companion(path, midi);
    hash = hash_bytes(hash, (uint64_t[]){disk_stamp(path), disk_stamp(midi)}, 2 * sizeof hash);
  }
  return hash;
}

SongFacts song_check(SongGrid* grid, const char* list_path, const ListedSong* song,
                     const char* built_in) {
  SongFacts facts = {.bpm = fmax(song->options.bpm, 0), .is_steady = true, .meter = song->meter};
  if (!song_grid_open(grid, list_path, song, built_in, ANALYSIS_RATE_HZ, &facts.fault)) {
    const char* text = facts.fault.text;  // its line will move
    if (load_error_line(text)) {
      fail_with(&facts.fault, "%s", strchr(text, ':') + 2);
    }
    return facts;
  }
  const BeatGrid* beats = &grid->timing.grid;
  if (!beats->count) return facts;
  facts.length_s = grid->length_s;
  facts.is_steady = beats->bpm > 0;
  if (grid->clip->recording || facts.bpm == 0) facts.bpm = grid_bpm(beats);
  const Form* form = &grid->clip->form;
  facts.meter = form->meter_count == 1 ? form->signature : (Signature){grid_meter(beats), 4};
  return facts;
}

static int place_of(const SongChecks* checks, uint64_t keys) {
  int place = REMEMBERED_CHECKS - 1;
  while (place >= 0 && checks->checks[place].keys != keys) place--;
  return place;
}

const SongFacts* song_checks_find(const SongChecks* checks, const ListedSong* song) {
  const int place = place_of(checks, hash_keys(checks->list->text.path, song));
  return place < 0 ? NULL : &checks->checks[place].facts;
}

// Returns whether it had to be opened. Only this thread writes the checks.
static bool check(SongChecks* checks, const char* list_path, const ListedSong* song) {
  const uint64_t keys = hash_keys(list_path, song);
  const uint64_t files = hash_files(list_path, song);
  int place = place_of(checks, keys);
  if (place >= 0 && checks->checks[place].files == files) return false;
  SongGrid grid = {0};
  const SongFacts facts = song_check(&grid, list_path, song, checks->built_in);
  song_grid_free(&grid);
  pthread_mutex_lock(&checks->list->lock);
  checks->files_changed += place >= 0;
  if (place < 0) place = checks->next = (checks->next + 1) % REMEMBERED_CHECKS;
  checks->checks[place].keys = keys;
  checks->checks[place].files = files;
  checks->checks[place].facts = facts;
  pthread_mutex_unlock(&checks->list->lock);
  return true;
}

static double take_turn(void* context) {
  SongChecks* checks = context;
  OpenList* list = checks->list;
  program_lower_priority();
  open_list_refresh(list);
  ListedSong song;
  char path[PATH_SIZE];
  const double end_s = wall_now_s() + LONGEST_TURN_S;
  bool has_news = false;
  for (int i = 0; !(has_news && wall_now_s() > end_s) && open_list_song(list, i, &song, path);
       i++) {
    has_news |= check(checks, path, &song);
  }
  if (!has_news) return wall_now_s() + REST_S;
  pthread_mutex_lock(&list->lock);
  list->tell(list->context);
  pthread_mutex_unlock(&list->lock);
  return wall_now_s();
}

bool song_checks_start(SongChecks* checks) {
  return timed_thread_start(&checks->thread, take_turn, checks) ||
         complain("cannot start a thread to check songs");
}

void song_checks_end(SongChecks* checks) { timed_thread_end(&checks->thread); }
