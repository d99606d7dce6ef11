// The files that make up one song.
#pragma once

#include "setlist/listed_song.h"

/// What a stem is, as far as its name says. Of two words in a name, the later of these counts.
typedef enum { ROLE_UNKNOWN, ROLE_MIX, ROLE_INSTRUMENT, ROLE_GUIDE, ROLE_CLICK } StemRole;

typedef struct {
  const char* path;
  StemRole role;
  Routing routing;
} SongFile;

typedef struct {
  char title[NAME_SIZE];  ///< by the name of the file or folder
  const char* midi;       ///< a MIDI file that is not named after the first audio file; or NULL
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

static inline bool is_ears_role(StemRole role) { return role >= ROLE_GUIDE; }

static inline bool is_for_the_ears(const SongFile* file) {
  return file->routing.first == bus_output(BUS_EARS) + 1;
}
