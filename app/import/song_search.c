#include "app/import/song_search.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "app/import/track_zips.h"
#include "app/import/tracks_folder.h"
#include "app/library/list_files.h"
#include "app/system/disk.h"
#include "setlist/clip_files.h"

enum { DEEPEST = 5 };  // of folders in folders; links can make that endless

// Returns false.
static bool pass_over(const SongSearch* search, const char* path, const char* cause) {
  log_write(search->songs.log, LOG_ERROR, "%s: %s", path, cause);
  return false;
}

static bool add_path(SongSearch* search, const char* path) {
  return paths_add(&search->paths, path) || pass_over(search, path, "out of memory");
}

static bool add_lyrics(SongSearch* search, const char* path) {
  return paths_add(&search->lyrics, path) || pass_over(search, path, "out of memory");
}

static bool add_tracks(SongSearch* search, int first, bool is_whole) {
  const Paths* paths = &search->paths;
  Error error;
  return first == paths->count ||
         songs_add_tracks(&search->songs, paths->at + first, paths->count - first, is_whole,
                          &error) ||
         pass_over(search, paths->at[first], error.text);
}

static void leave_out(const SongSearch* search, const char* path, const char* cause) {
  log_write(search->songs.log, LOG_WARNING, "%s is left out: %s", path, cause);
}

// Gives its folder among the tracks.
static const char* open_zip(SongSearch* search, const char* zip) {
  char name[NAME_SIZE];
  char folder[PATH_SIZE];
  Error error = {0};
  (void)snprintf(name, sizeof name, TRACKS_FOLDER "/.unpacking-%d/", (int)getpid());
  if (!path_beside(search->list, name, folder, &error)) return NULL;
  const int count = search->placed.count;
  const bool is_placed = track_zip_open(zip, folder, search->songs.log) &&
                         (tracks_folder_take(search->list, folder, &search->placed, &error) ||
                          pass_over(search, zip, error.text));
  disk_remove(folder);
  return is_placed && search->placed.count > count ? search->placed.at[count] : NULL;
}

static bool search_folder(SongSearch* search, const char* folder, int depth);

// NOLINTNEXTLINE(misc-no-recursion): what it opens has no zips left
static bool search_zip(SongSearch* search, const char* zip) {
  const char* folder = open_zip(search, zip);
  return folder && search_folder(search, folder, 0);
}

// A desktop unpacks a zip beside itself. The list's own files are nothing to speak of.
// NOLINTNEXTLINE(misc-no-recursion): no deeper than DEEPEST
static bool search_other(SongSearch* search, const char* path, int depth) {
  char unpacked[PATH_SIZE];
  (void)snprintf(unpacked, sizeof unpacked, "%.*s", (int)(file_ending(path) - path), path);
  if (file_is_folder(path)) {
    if (depth < DEEPEST) return search_folder(search, path, depth + 1);
    leave_out(search, path, "it is in too many folders");
  } else if (file_is_lyrics(path)) {
    return add_lyrics(search, path);
  } else if (search->list && is_zip_name(path)) {
    if (!file_is_folder(unpacked)) return search_zip(search, path);
    leave_out(search, path, "it has been unpacked already");
  } else if (!search->list || !files_are_side_by_side(path, search->list) ||
             !(set_list_has_ending(path) || set_list_has_ending(unpacked))) {
    leave_out(search, path, "it is neither audio nor MIDI");
  }
  return true;
}

static bool is_track(const char* path) {
  return file_kind_by_name(path) != FILE_TEXT && !file_is_folder(path);
}

// NOLINTNEXTLINE(misc-no-recursion): no deeper than DEEPEST
static bool search_folder(SongSearch* search, const char* folder, int depth) {
  Paths inside = {0};
  const char* cause = folder_list(folder, &inside);
  bool good = !cause || pass_over(search, folder, cause);
  const int first = search->paths.count;
  for (int i = 0; i < inside.count; i++) {
    if (is_track(inside.at[i])) good &= add_path(search, inside.at[i]);
  }
  good &= add_tracks(search, first, true);
  for (int i = 0; i < inside.count; i++) {
    if (!is_track(inside.at[i])) good &= search_other(search, inside.at[i], depth);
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
  const int lyrics = search->lyrics.count;
  const bool good =
      file_is_folder(folder) ? search_folder(search, folder, 0) : search_zip(search, folder);
  if (songs->count == first) {
    return good && (search->lyrics.count > lyrics ||
                    pass_over(search, folder, "it holds no audio or MIDI file"));
  }
  qsort(songs->at + first, (size_t)(songs->count - first), sizeof *songs->at, by_path);
  return good;
}

static bool have_one_folder(const char* a, const char* b) {
  const size_t size = (size_t)(file_name(a) - a);
  return file_name(b) == b + size && !strncmp(a, b, size);
}

// Files that are given one after another may be stems too, as when the shell fills in a *.
bool song_search(SongSearch* search, char* const* paths, int count) {
  bool good = true;
  int first = 0;
  for (int i = 0; i < count; i++) {
    if (file_is_folder(paths[i]) ||
        (search->list && is_zip_name(paths[i]) && file_is_there(paths[i]))) {
      good &= add_tracks(search, first, false);
      good &= add_folder(search, paths[i]);
      first = search->paths.count;
      continue;
    }
    if (file_is_lyrics(paths[i]) && file_is_there(paths[i])) {
      good &= add_lyrics(search, paths[i]);
      continue;
    }
    if (first < search->paths.count && !have_one_folder(search->paths.at[first], paths[i])) {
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
  songs_free(&search->songs);
  paths_free(&search->lyrics);
  paths_free(&search->placed);
  paths_free(&search->paths);
}
