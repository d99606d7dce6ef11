// Edits the songs of a set list, and keeps every line and comment that it has no reason to touch.
//
// Songs count from 0. Each call that edits leaves the text parsed. None touches its library: see
// list_text_home().
#pragma once

#include "app/edit/list_text.h"
#include "system/folder.h"

enum { VALUE_SIZE = 24 };

/// An empty one leaves its key alone.
typedef struct {
  char of[KEYS][VALUE_SIZE];
} KeyValues;

/// Gives the song a line with this key for each value, and no others. Values must be as the list is
/// to hold them: see quoting.h.
bool list_edit_key(ListText* text, int song, Key key, const Paths* values, Error* error);

bool list_edit_values(ListText* text, int song, const KeyValues* values, Error* error);

/// For a key that is a file; and for all the files that stems_list() gives.
bool list_edit_files(ListText* text, int song, Key key, const Stem* files, int count, Error* error);
bool list_edit_audio(ListText* text, int song, const Stem* files, int count, Error* error);

/// The same for one file, by where it is.
bool list_edit_file(ListText* text, int song, Key key, const char* path, Error* error);

/// Gives a file the name by which the list is to call it.
bool list_name_file(const ListText* text, const char* path, Stem* file, Error* error);

/// For a key above the first song, which has that line already, or 0.
bool list_edit_top(ListText* text, const char* name, int line, const char* value, Error* error);

/// They have their bars if `times_s` is NULL.
bool list_edit_sections(ListText* text, int song, const Section* sections, const double* times_s,
                        int count, Error* error);

bool list_edit_title(ListText* text, int song, const char* title, Error* error);

/// Comments just above its heading go with it.
bool list_edit_move(ListText* text, int song, int to, Error* error);

/// Comments above its heading stay.
bool list_edit_remove(ListText* text, int song, Error* error);

/// Takes out the comment that says that its grid is not sure.
bool list_edit_make_sure(ListText* text, int song, Error* error);
