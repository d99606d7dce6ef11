// Edits the songs of a set list, and keeps every line and comment that it has no reason to touch.
//
// Songs count from 0. Each call that edits leaves the text parsed.
#pragma once

#include "app/edit/list_text.h"
#include "system/folder.h"

enum { VALUE_SIZE = 24 };

/// A comment that a song has until its grid has been mended.
#define UNSURE_NOTE "; The grid is not sure: listen to it with `forebeat grid`."

/// An empty one leaves its key alone.
typedef struct {
  char of[KEYS][VALUE_SIZE];
} KeyValues;

/// Gives the song a line with this key for each value, and no others. Values must be as the list is
/// to hold them: see quoting.h.
bool list_edit_key(ListText* text, int song, Key key, const Paths* values, Error* error);

bool list_edit_values(ListText* text, int song, const KeyValues* values, Error* error);
bool list_edit_sections(ListText* text, int song, const Section* sections, int count, Error* error);
bool list_edit_title(ListText* text, int song, const char* title, Error* error);

/// Comments just above its heading go with it.
bool list_edit_move(ListText* text, int song, int to, Error* error);

/// Comments above its heading stay.
bool list_edit_remove(ListText* text, int song, Error* error);

/// Takes out its UNSURE_NOTE.
bool list_edit_make_sure(ListText* text, int song, Error* error);

/// Says for each song whether it has that.
void list_find_unsure(const ListText* text, bool is_unsure[MOST_SONGS]);
