#include "app/import/song_search.h"

#include <stdlib.h>
#include <string.h>

#include "setlist/clip_files.h"

enum { DEEPEST = 5 };  // of folders in folders; links can make that endless

// Returns false.
static bool pass_over(const SongSearch* search, const char* path, const char* cause) {
  log_write(search->log, LOG_ERROR, "%s: %s", path, cause);
  return false;
}

static bool add_path(SongSearch* search, const char* path) {
  return paths_add(&search->paths, path) || pass_over(search, path, "out of memory");
}

static bool add_tracks(SongSearch* search, int first, bool is_whole) {
  const Paths* paths = &search->paths;
  Error error;
  return first == paths->count ||
         songs_add_tracks(&search->songs, paths->at + first, paths->count - first, is_whole,
                          &error) ||
         pass_over(search, paths->at[first], error.text);
}

// NOLINTNEXTLINE(misc-no-recursion): no deeper than DEEPEST
static bool search_folder(SongSearch* search, const char* folder, int depth) {
  Paths inside = {0};
  const char* cause = folder_list(folder, &inside);
  bool good = !cause || pass_over(search, folder, cause);
  const int first = search->paths.count;
  for (int i = 0; i < inside.count; i++) {
    if (file_kind_by_name(inside.at[i]) == FILE_TEXT || file_is_folder(inside.at[i])) continue;
    good &= add_path(search, inside.at[i]);
  }
  good &= add_tracks(search, first, true);
  for (int i = 0; depth < DEEPEST && i < inside.count; i++) {
    if (file_is_folder(inside.at[i])) good &= search_folder(search, inside.at[i], depth + 1);
  }
  paths_free(&inside);
  return good;
}

static int by_path(const void* a, const void* b) {
  return paths_compare(song_path(a), song_path(b));
}

// Songs with folders of their own take their places among the others.
static bool add_folder(SongSearch* search, const char* folder) {
  Songs* songs = &search->songs;
  const int first = songs->count;
  const bool good = search_folder(search, folder, 0);
  if (songs->count == first) {
    return good && pass_over(search, folder, "it holds no audio or MIDI file");
  }
  qsort(songs->at + first, (size_t)(songs->count - first), sizeof *songs->at, by_path);
  return good;
}

static bool are_side_by_side(const char* a, const char* b) {
  const size_t size = (size_t)(file_name(a) - a);
  return file_name(b) == b + size && !strncmp(a, b, size);
}

// Files that are given one after another may be stems too, as when the shell fills in a *.
bool song_search(SongSearch* search, char* const* paths, int count) {
  bool good = true;
  int first = 0;
  for (int i = 0; i < count; i++) {
    if (file_is_folder(paths[i])) {
      good &= add_tracks(search, first, false);
      good &= add_folder(search, paths[i]);
      first = search->paths.count;
      continue;
    }
    if (first < search->paths.count && !are_side_by_side(search->paths.at[first], paths[i])) {
      good &= add_tracks(search, first, false);
      first = search->paths.count;
    }
    if (file_is_there(paths[i])) {
      good &= add_path(search, paths[i]);
    } else {
      good = pass_over(search, paths[i], "there is no such file or folder");
    }
  }
  return add_tracks(search, first, false) && good;
}

void song_search_free(SongSearch* search) {
  free(search->songs.at);
  paths_free(&search->paths);
}
