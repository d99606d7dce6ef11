// Adds to a set list the songs in some files and folders that it does not have yet. That takes two
// steps, since listening is slow and the list may be edited meanwhile.
//
// Each step logs any song that it cannot add, and goes on with the rest.
#pragma once

#include <stdio.h>

#include "app/edit/history.h"
#include "app/import/song_report.h"
#include "app/import/song_search.h"

/// Is told, on any thread, as the listening to each song begins. It counts from 1.
typedef struct {
  void (*tell)(void* context, int number, int count, const char* title);
  void* context;
} Progress;

typedef struct {
  SongFiles* files;
  SongReport report;
  Error error;
  bool is_good;
} NewSong;

/// Starts zeroed, but for its search's log.
typedef struct {
  SongSearch search;
  NewSong* candidates;
  int count;
  int known, added;  ///< songs that the list had already, and that it has been given
  bool has_failure;
  double target_lufs;
} Addition;

/// Returns false if it is no use going on.
bool addition_listen(Addition* addition, const char* list_path, char* const* paths, int count,
                     Progress progress, Error* error);

/// Appends the songs to the text, with their tempo maps, and says what it did.
bool addition_append(Addition* addition, ListText* text, char label[LABEL_SIZE], Error* error);

/// Also after a failure.
void addition_free(Addition* addition);

/// `forebeat add`. If only some songs have failed, it is the log that says why.
bool add_songs(const char* list_path, char* const* paths, int count, Log log, Error* error);
