// A song that comes again, perhaps with a new mix or a stem that was missed. It keeps its grid, its
// sections, its part and its levels.
#pragma once

#include "app/grouping/known_files.h"

typedef enum { FILE_IS_NEW, FILE_IS_KNOWN, FILE_IS_COPY, FILE_IS_NEW_MIX } Novelty;

/// Starts zeroed. Its paths are those of the known files.
typedef struct {
  const char* into;  ///< any file of the known song; or NULL if this is another
  int count;
  struct {
    const char *path, *old;
    Novelty novelty;
  } files[MOST_STEMS + 1];
} SongUpdate;

/// Hears what it must, and routes any new stems.
bool song_update_find(SongFiles* files, const KnownFiles* known, SongUpdate* update, Error* error);

/// How many of its files are so.
int song_update_count(const SongUpdate* update, Novelty novelty);

/// `home` is the text that has the song.
bool song_update_apply(const SongUpdate* update, const SongFiles* files, ListText* home, int song,
                       Error* error);
