#include "app/import/song_search.h"

#include <stdlib.h>
#include <string.h>

#include "host-test/complain.h"
#include "setlist/clip_files.h"

enum { DEEPEST = 5 };  // of folders in folders; links can make that endless

static bool add_tracks(SongSearch* search, int first, bool is_whole) {
  const Paths* paths = &search->paths;
  LoadError error;
  return first == paths->count ||
         songs_add_tracks(&search->songs, paths->at + first, paths->count - first, is_whole,
                          &error) ||
         complain("%s: %s", paths->at[first], error.text);
}

// NOLINTNEXTLINE(misc-no-recursion): no deeper than DEEPEST
static bool search_folder(SongSearch* search, const char* folder, int depth) {
  Paths inside = {0};
  const char* cause = folder_list(folder, &inside);
  bool good = !cause || complain("%s: %s", folder, cause);
  const int first = search->paths.count;
  for (int i = 0; i < inside.count; i++) {
    if (file_kind_by_name(inside.at[i]) == FILE_TEXT || file_is_folder(inside.at[i])) continue;
    good &= paths_add(&search->paths, inside.at[i]) || complain("out of memory");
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
  if (songs->count == first) return good && complain("%s: it holds no audio or MIDI file", folder);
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
      good &= paths_add(&search->paths, paths[i]) || complain("out of memory");
    } else {
      good = complain("%s: there is no such file or folder", paths[i]);
    }
  }
  return add_tracks(search, first, false) && good;
}

void song_search_free(SongSearch* search) {
  free(search->songs.at);
  paths_free(&search->paths);
}
