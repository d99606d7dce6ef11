// Adds to a set list the songs in some files and folders that it does not have yet, and to its
// songs their new mixes and stems. That takes two steps, since listening is slow and the list may
// be edited meanwhile.
//
// Each step logs any song that it cannot add, and goes on with the rest.
#pragma once

#include <stdio.h>

#include "app/edit/history.h"
#include "app/import/song_report.h"
#include "app/import/song_search.h"
#include "app/import/song_update.h"

/// Is told, on any thread, as the listening to each song begins. It counts from 1.
typedef struct {
  void (*tell)(void* context, int number, int count, const char* title);
  void* context;
} Progress;

typedef struct {
  SongFiles* files;
  SongUpdate update;  ///< if it has come before,
  SongReport report;  ///< or else
  Error error;
  bool is_good;
  int number;  ///< in the list, from 1, once it has been added; or 0
} NewSong;

/// Starts zeroed, but for its songs' log.
typedef struct {
  SongSearch search;
  NewSong* candidates;
  int count;
  KnownFiles files;
  char tracks[PATH_SIZE];
  int added, updated,
      known;   ///< songs that the list has been given; and had, with other files or the same
  int lyrics;  ///< songs that have been given those
  StemKinds live;
  bool has_failure;
  double target_lufs;
} Addition;

/// Returns false if it is no use going on.
bool addition_listen(Addition* addition, const char* list_path, char* const* paths, int count,
                     Progress progress, Error* error);

/// Appends the songs to the text, with their tempo maps, and says what it did.
bool addition_append(Addition* addition, ListText* text, char label[LABEL_SIZE], Error* error);

/// Gives a line for a good song, if there is something to say of it.
void addition_remark(const Addition* addition, const NewSong* song, FILE* output);

/// Takes away the files that have just been put among the tracks, but are copies of known ones.
void addition_clear_copies(const Addition* addition);

/// Also after a failure.
void addition_free(Addition* addition);
