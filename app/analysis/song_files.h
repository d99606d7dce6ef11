// The files that make up one song.
#pragma once

#include "app/content/track_sound.h"
#include "setlist/listed_song.h"

#define UNTITLED "Untitled"

typedef struct {
  const char* path;
  StemKind named;     ///< as far as its name says for sure
  Routing routing;    ///< with its kind, once that has been found
  TrackSound* sound;  ///< NULL until it has been heard
} SongFile;

typedef struct {
  char title[NAME_SIZE];  ///< by the name of the file or folder
  const char* midi;       ///< a MIDI file that is not named after the first audio file; or NULL
  bool has_stale_map;     ///< any tempo map of Forebeat's is from when it had other files
  int count;
  SongFile audio[MOST_STEMS + 1];
} SongFiles;

static inline const char* song_path(const SongFiles* files) {
  return files->count ? files->audio[0].path : files->midi;
}

/// Adds a file's name to the cause of a failure, if the song has others. Returns false.
static inline bool song_file_failed(const SongFiles* files, int index, Error* error) {
  return files->count > 1 &&
         fail(error, "%.100s: %s", file_name(files->audio[index].path), error->text);
}

static inline bool is_for_the_ears(const SongFile* file) {
  return routing_is_to(file->routing, BUS_EARS);
}

static inline void song_files_free(SongFiles* files) {
  for (int i = 0; i < files->count; i++) track_sound_free(files->audio[i].sound);
  files->count = 0;
}
