// Changes a set list's file, and keeps every line and comment that it has no reason to touch.
#pragma once

#include "setlist/set_list.h"

enum { VALUE_SIZE = 24 };

/// A comment that a song has until its grid has been mended.
#define UNSURE_NOTE "; The grid is not sure: listen to it with `forebeat grid`."

/// An empty one leaves its key alone.
typedef struct {
  char of[KEYS][VALUE_SIZE];
} KeyValues;

/// Starts zeroed. `list` and `defaults` are as the file was read.
typedef struct {
  const char* path;
  char* text;  ///< UTF-8
  const char* line_end;
  bool has_mark;  ///< of UTF-8, for the sake of the editor that saved it
  SetList list;
  ListedSong defaults;
} ListText;

/// A file that is not there, or is empty, gives the start of a new list. It need have no song.
bool list_text_read(ListText* text, const char* path, LoadError* error);

// These two return false if memory runs out. Their lines end with \n, whatever the file's do.

/// Adds a heading that is as like the title as one can be, and the lines under it.
bool list_text_add_song(ListText* text, const char* title, const char* lines);

/// Only one song can be edited after each reading.
bool list_text_edit(ListText* text, const ListedSong* song, const KeyValues* values);

/// Checks the text, and replaces the file in one step. Complains if it returns false.
bool list_text_write(const ListText* text);

/// Also after a failure.
void list_text_free(ListText* text);
