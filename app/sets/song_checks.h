// Opens each song of the open list in the background, to know its tempo and length, and to find out
// before the gig if it cannot be played. It also watches the songs' files for changes.
#pragma once

#include "app/edit/song_grid.h"
#include "app/sets/open_list.h"

typedef struct {
  double bpm;  ///< 0 if it has none
  bool is_steady;
  Signature meter;  ///< zero if it has none
  double length_s;
  Error fault;         ///< empty if it has none
  Error lyrics_fault;  ///< the same of those, with which it still plays
} SongFacts;

typedef struct {
  uint64_t keys, files;  ///< hashes of what was checked
  SongFacts facts;
} SongCheck;

enum { REMEMBERED_CHECKS = 2 * MOST_SONGS };

/// Starts zeroed, but for the first. Its queue is to be started.
typedef struct {
  const char* built_in;   ///< as for a SongSource
  int64_t files_changed;  ///< counts the times that a song's files have
  SongCheck checks[REMEMBERED_CHECKS];
  int next;

  JobQueue queue;
  Job job;
  SharedList* list;  ///< that the job has, or last had
  SongCheck found[MOST_SONGS];
  int found_count;
  double due_s;
} SongChecks;

/// Returns whether it has found something out.
bool song_checks_update(SongChecks* checks, SharedList* list);
void song_checks_end(SongChecks* checks);

/// Returns NULL until it has been checked.
const SongFacts* song_checks_find(const SongChecks* checks, const char* list_path,
                                  const ListedSong* song);

/// Checks a song now, which is work for a job. `grid` must be zeroed, and is to be freed.
SongFacts song_check(SongGrid* grid, const char* list_path, const ListedSong* song,
                     const char* built_in);
