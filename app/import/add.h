// Adds to a set list the songs in some files and folders that it does not have yet. That takes two
// steps, since listening is slow and the list may be edited meanwhile.
//
// Each step complains of any song that it cannot add, and goes on with the rest.
#pragma once

#include <stdio.h>

#include "app/edit/list_text.h"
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
  LoadError error;
  bool is_good;
} NewSong;

/// Starts zeroed.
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
                     Progress progress);

/// Appends the songs to the text, and writes their tempo maps.
void addition_append(Addition* addition, ListText* text);

/// Also after a failure.
void addition_free(Addition* addition);

/// `forebeat add`. Returns false if any song failed.
bool add_songs(const char* list_path, char* const* paths, int count);
