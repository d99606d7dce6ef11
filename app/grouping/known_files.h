// The files that the songs of a list and of its library have, so that one which comes again is
// known.
#pragma once

#include "app/analysis/song_files.h"
#include "app/edit/list_text.h"

typedef struct {
  char* path;
  uint64_t stamp;
  bool is_in_library;
  int song;  ///< there, or else in the list
} KnownFile;

/// Starts zeroed.
typedef struct {
  KnownFile* at;
  int count;
} KnownFiles;

bool known_files_read(KnownFiles* known, const ListText* text, Error* error);
void known_files_free(KnownFiles* known);

/// The very same file, or NULL. `known` may be NULL too.
const KnownFile* known_files_find(const KnownFiles* known, const char* path);

static inline bool known_files_are_of_one_song(const KnownFile* a, const KnownFile* b) {
  return a->song == b->song && a->is_in_library == b->is_in_library;
}
