#include "app/import/add.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "app/import/loudness.h"
#include "app/import/parallel.h"
#include "app/import/song_entry.h"
#include "app/import/song_search.h"
#include "host-test/complain.h"

typedef struct {
  SongFiles* files;
  SongReport report;
  LoadError error;
  bool is_good;
} Candidate;

typedef struct {
  Candidate* at;
  int count, known;  // and how many more were in the list
  atomic_int heard;
} Candidates;

static bool list_files(const ListText* text, Paths* listed) {
  bool whole = paths_add(listed, text->path);
  for (int i = 0; i < text->list.count; i++) {
    const ListedSong* song = &text->list.songs[i];
    for (int stem = -1; whole && stem < song->stem_count; stem++) {
      char path[PATH_SIZE];
      const char* typed = stem < 0 ? song->clip : song->stems[stem].path;
      if (!*typed || !file_find(text->path, typed, path)) continue;
      char midi[PATH_SIZE];
      whole =
          paths_add(listed, path) && (!file_find_companion(path, midi) || paths_add(listed, midi));
    }
  }
  return whole || complain("out of memory");
}

static bool is_listed(const Paths* listed, const SongFiles* files) {
  for (int i = 0; i < listed->count; i++) {
    if (file_is_same(listed->at[i], song_path(files))) return true;
    for (int n = 1; n < files->count; n++) {
      if (file_is_same(listed->at[i], files->audio[n].path)) return true;
    }
  }
  return false;
}

static bool choose_new(const ListText* text, const Songs* songs, Candidates* candidates) {
  candidates->at = calloc((size_t)songs->count + 1, sizeof(Candidate));
  if (!candidates->at) return complain("out of memory");
  Paths listed = {0};
  bool chosen = list_files(text, &listed);
  for (int i = 0; chosen && i < songs->count; i++) {
    if (is_listed(&listed, &songs->at[i])) {
      candidates->known += !file_is_same(text->path, song_path(&songs->at[i]));
    } else {
      candidates->at[candidates->count++].files = &songs->at[i];
      chosen = paths_add(&listed, song_path(&songs->at[i])) || complain("out of memory");
    }
  }
  paths_free(&listed);
  return chosen && (text->list.count + candidates->count < MOST_SONGS ||
                    complain("that would make %d songs, and a list must have under %d",
                             text->list.count + candidates->count, MOST_SONGS));
}

// On a terminal, each line of progress takes the place of the last.
static void listen_to(void* context, int number) {
  Candidates* candidates = context;
  Candidate* song = &candidates->at[number];
  const int begun = atomic_fetch_add(&candidates->heard, 1) + 1;
  (void)fprintf(stderr, "Listening to %d of %d: %.50s%s", begun, candidates->count,
                song->files->title, isatty(STDERR_FILENO) ? "\033[K\r" : "\n");
  song->is_good = song_report_make(song->files, &song->report, &song->error);
}

static void sum_up(const ListText* text, const Candidates* candidates) {
  int number = text->list.count;
  int unsure = 0;
  for (const Candidate* song = candidates->at; song < candidates->at + candidates->count; song++) {
    if (!song->is_good) continue;
    printf("%3d  ", ++number);
    song_entry_describe(stdout, song->files, &song->report);
    if (!unsure && song->report.certainty != BEAT_SURE) unsure = number;
  }
  const int added = number - text->list.count;
  printf("Added %d song%s to %s", added, added == 1 ? "" : "s", text->path);
  printf(candidates->known ? ", which had %d of them already.\n" : ".\n", candidates->known);
  if (unsure) {
    printf("To hear a grid: forebeat grid '%s' %d --audio - | aplay\n", text->path, unsure);
  }
}

static bool append_songs(ListText* text, Candidates* candidates, double target_lufs) {
  Paths listed = {0};
  bool all = list_files(text, &listed);
  int added = 0;
  for (Candidate* song = candidates->at; song < candidates->at + candidates->count; song++) {
    if (!song->is_good) {
      all = complain("%s: %s", song->files->count > 1 ? song->files->title : song_path(song->files),
                     song->error.text);
    } else if (is_listed(&listed, song->files)) {
      song->is_good = false;
      candidates->known++;
    } else {
      song->is_good = song_entry_add(text, song->files, &song->report, target_lufs);
      all &= song->is_good;
    }
    added += song->is_good;
  }
  paths_free(&listed);
  if (added && !list_text_write(text)) return false;
  if (added || candidates->known) sum_up(text, candidates);
  return all;
}

static bool read_list(ListText* text, const char* path) {
  LoadError error;
  char folder[PATH_SIZE];
  list_text_free(text);
  if (!file_real_folder(path, folder)) return complain("%s: its folder is not there", path);
  return list_text_read(text, path, &error) || complain("%s: %s", path, error.text);
}

// The list is read again after listening, in case it has been edited meanwhile.
bool add_songs(const char* list_path, char* const* paths, int count) {
  ListText text = {0};
  SongSearch search = {0};
  Candidates candidates = {0};
  bool good = read_list(&text, list_path);
  const bool found_all = good && song_search(&search, paths, count);
  good = good && choose_new(&text, &search.songs, &candidates);
  if (good) {
    const double target_lufs = candidates.count ? loudness_target(&text.list, list_path) : 0;
    parallel_for(candidates.count, listen_to, &candidates);
    if (isatty(STDERR_FILENO)) (void)fputs("\033[K", stderr);
    good = read_list(&text, list_path) && append_songs(&text, &candidates, target_lufs);
  }
  for (int i = 0; i < candidates.count; i++) song_report_free(&candidates.at[i].report);
  free(candidates.at);
  song_search_free(&search);
  list_text_free(&text);
  return good && found_all;
}
