// Doubt about a grid, in words: as a comment in a set list, in a tempo map's marker, and for
// people.
#pragma once

#include "app/analysis/doubt.h"
#include "app/edit/list_text.h"

enum { DOUBT_TEXT_SIZE = 256 };

/// A whole line of comment, or nothing if it is sure. It goes on like "Try --double. Check
/// 0:45-1:02."
void doubt_write(const Doubt* doubt, char text[DOUBT_TEXT_SIZE]);

/// The reverse. Any other line is sure.
Doubt doubt_read(const char* line);

/// Such as "the tempo and beat one"; or nothing, if it cannot say.
void doubt_name(const Doubt* doubt, char text[DOUBT_TEXT_SIZE]);

/// That of a tempo map that Forebeat wrote.
Doubt doubt_of_map(const char* path);

// These go by a list's own comments, and its library's.

Doubt doubt_of_song(const ListText* text, int song);
void doubt_find_unsure(const ListText* text, bool is_unsure[MOST_SONGS]);
