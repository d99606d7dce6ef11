// Opens each song of the open list in the background, to know its tempo and length, and to find out
// before the gig if it cannot be played. It also watches the list and the songs' files for changes.
#pragma once

#include "app/edit/song_grid.h"
#include "app/sets/open_list.h"
#include "system/timed_thread.h"

typedef struct {
  double bpm;  ///< 0 if it has none
  bool is_steady;
  Signature meter;  ///< zero if it has none
  double length_s;
  LoadError fault;  ///< empty if it has none
} SongFacts;

enum { REMEMBERED_CHECKS = 2 * MOST_SONGS };

/// Starts zeroed, but for the first two. The list's lock is over the rest.
typedef struct {
  OpenList* list;
  const char* built_in;   ///< as for a Library
  int64_t files_changed;  ///< counts the times that a song's files have
  struct {
    uint64_t keys, files;  ///< hashes of what was checked
    SongFacts facts;
  } checks[REMEMBERED_CHECKS];
  int next;
  TimedThread thread;
} SongChecks;

/// The list's listener is told of what is found. Complains if it returns false.
bool song_checks_start(SongChecks* checks);
void song_checks_end(SongChecks* checks);

/// For a song of the list, with its lock held. Returns NULL until it has been checked.
const SongFacts* song_checks_find(const SongChecks* checks, const ListedSong* song);

/// Checks a song now. `grid` must be zeroed, and is to be freed.
SongFacts song_check(SongGrid* grid, const char* list_path, const ListedSong* song,
                     const char* built_in);
