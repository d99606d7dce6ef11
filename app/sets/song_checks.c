#include "app/sets/song_checks.h"

#include <stdio.h>
#include <string.h>

#include "app/analysis/frames.h"
#include "app/lyrics/song_lyrics.h"
#include "base/hash.h"
#include "system/file.h"
#include "system/wall_clock.h"

static const double REST_S = 0.5, LONGEST_TURN_S = 0.25;

// Of all in the list that the facts depend on.
static uint64_t hash_keys(const char* list_path, const ListedSong* song) {
  const SongOptions* options = &song->options;
  const double numbers[] = {options->bpm,
                            options->start_s,
                            options->pickup_beats,
                            song->meter.count,
                            song->meter.unit,
                            song->is_in_threes,
                            song->split,
                            song->clip_routing.first,
                            song->clip_routing.last,
                            song->live,
                            song->library_number == NOT_IN_LIBRARY,
                            song->options.cue_gain > 0};
  uint64_t hash = hash_bytes(0, numbers, sizeof numbers);
  hash = hash_bytes(hash_bytes(hash, list_path, strlen(list_path)), song->clip, strlen(song->clip));
  hash = hash_bytes(hash, song->part, strlen(song->part));
  hash = hash_bytes(hash_bytes(hash, song->order, strlen(song->order)), song->lyrics,
                    strlen(song->lyrics));
  for (const Section* each = song->sections; each < song->sections + song->section_count; each++) {
    hash =
        hash_bytes(hash_bytes(hash, each->name, strlen(each->name)), &each->bar, sizeof each->bar);
  }
  for (int i = 0; i < song->sends.count; i++) {
    hash = hash_bytes(hash, song->sends.at[i].section.name, strlen(song->sends.at[i].section.name));
  }
  for (int i = 0; i < song->cue_file_count; i++) {
    hash = hash_bytes(hash, song->cue_files[i], strlen(song->cue_files[i]));
  }
  for (const Stem* stem = song->stems; stem < song->stems + song->stem_count; stem++) {
    hash = hash_bytes(hash, stem->path, strlen(stem->path));
    const Routing routing = stem->routing;
    const int fields[] = {routing.first, routing.last, routing.is_off, (int)routing.kind};
    hash = hash_bytes(hash, fields, sizeof fields);
  }
  return song->library_number == NOT_IN_LIBRARY ? hash_bytes(hash, song->name, strlen(song->name))
                                                : hash;
}

static uint64_t hash_files(const char* list_path, const ListedSong* song) {
  uint64_t hash = 0;
  for (int file = 0; file < song_file_count(song); file++) {
    const char* typed = song_file(song, file);
    char path[PATH_SIZE];
    char midi[PATH_SIZE];
    if (!*typed || !file_find(list_path, typed, path)) continue;
    file_name_companion(path, midi);
    hash = hash_bytes(hash, (uint64_t[]){file_stamp(path), file_stamp(midi)}, 2 * sizeof hash);
  }
  return hash;
}

SongFacts song_check(SongGrid* grid, const char* list_path, const ListedSong* song,
                     const char* built_in) {
  SongFacts facts = {.bpm = fmax(song->options.bpm, 0), .is_steady = true, .meter = song->meter};
  Lyrics lyrics = {0};
  song_lyrics_read(list_path, song, &lyrics, &facts.lyrics_fault);
  lyrics_free(&lyrics);
  if (!song_grid_open(grid, list_path, song, built_in, ANALYSIS_RATE_HZ, &facts.fault)) {
    const char* text = facts.fault.text;  // its line will move
    if (!strncmp(text, "line ", strlen("line "))) {
      fail(&facts.fault, "%s", strchr(text, ':') + 2);
    }
    return facts;
  }
  const BeatGrid* beats = &grid->timing.grid;
  if (!beats->count) return facts;
  facts.length_s = grid->length_s;
  facts.is_steady = beats->bpm > 0;
  if (grid->clip->recording || facts.bpm == 0) facts.bpm = grid_bpm(beats);
  const Form* form = &grid->clip->form;
  facts.meter = form->meter_count == 1 ? form->signature : timing_signature(&grid->timing);
  return facts;
}

static const SongCheck* find(const SongCheck* checks, int count, uint64_t keys) {
  while (count && checks[count - 1].keys != keys) count--;
  return count ? &checks[count - 1] : NULL;
}

const SongFacts* song_checks_find(const SongChecks* checks, const char* list_path,
                                  const ListedSong* song) {
  const SongCheck* check = find(checks->checks, REMEMBERED_CHECKS, hash_keys(list_path, song));
  return check ? &check->facts : NULL;
}

// It ends early with what it has found, so that the page fills in as it goes.
static void take_turn(void* context) {
  SongChecks* checks = context;
  const ListText* text = &checks->list->text;
  const double end_s = wall_now_s() + LONGEST_TURN_S;
  for (int i = 0; i < text->list.count && !(checks->found_count && wall_now_s() > end_s); i++) {
    const ListedSong* song = &text->list.songs[i];
    const uint64_t keys = hash_keys(text->path, song);
    if (find(checks->found, checks->found_count, keys)) continue;
    const uint64_t files = hash_files(text->path, song);
    const SongCheck* known = find(checks->checks, REMEMBERED_CHECKS, keys);
    if (known && known->files == files) continue;
    SongGrid grid = {0};
    checks->found[checks->found_count++] =
        (SongCheck){keys, files, song_check(&grid, text->path, song, checks->built_in)};
    song_grid_free(&grid);
  }
}

static void remember(SongChecks* checks, const SongCheck* found) {
  const SongCheck* known = find(checks->checks, REMEMBERED_CHECKS, found->keys);
  checks->files_changed += known != NULL;
  if (!known) checks->next = (checks->next + 1) % REMEMBERED_CHECKS;
  checks->checks[known ? known - checks->checks : checks->next] = *found;
}

bool song_checks_update(SongChecks* checks, SharedList* list) {
  if (checks->job.is_busy) return false;
  const bool has_news = checks->found_count > 0;
  for (int i = 0; i < checks->found_count; i++) remember(checks, &checks->found[i]);
  checks->found_count = 0;
  if (has_news || list != checks->list || wall_now_s() >= checks->due_s) {
    shared_list_share(list);
    shared_list_release(checks->list);
    checks->list = list;
    checks->due_s = wall_now_s() + REST_S;
    job_start(&checks->job, &checks->queue, take_turn, checks);
  }
  return has_news;
}

void song_checks_end(SongChecks* checks) {
  job_queue_end(&checks->queue);
  shared_list_release(checks->list);
}
