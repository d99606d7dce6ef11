// The edits that reach both a list and its library, and the other lists that share that. Songs
// count from 0, and each call leaves the text parsed.
#pragma once

#include "app/edit/list_text.h"

/// Puts a song with these lines, each of which begins with a line end, at the end of the list. It
/// goes into any library, under a title that is free there.
bool library_add_new(ListText* text, const char* title, const char* lines, Error* error);

/// Puts one of the library's songs at the end of the list.
bool library_choose(ListText* text, const char* title, Error* error);

/// In the library, and in each list that has it.
bool library_rename(ListText* text, int song, const char* title, Error* error);

/// Takes a song out of the list. The library keeps it.
bool library_remove(ListText* text, int song, Error* error);

/// Takes a song out of the library, and out of each list that has it. Its files stay.
bool library_delete(ListText* text, const char* title, Error* error);

/// Whether a list that was read alone names the same library as this one.
bool library_is_shared(const ListText* text, const ListText* other);
