// Gives a song its lyrics, or the band's own recording of a spoken cue.
#pragma once

#include "app/edit/list_text.h"

/// By the file's kind. A recording is for the sections that have its name, and replaces any other.
bool attachment_add(ListText* text, int song, const char* path, Error* error);

/// The song that a file of lyrics is for, by its name or else by its folder; or -1.
int attachment_find_song(const ListText* text, const char* path);

/// Writes lyrics that were typed or tapped to a file of Forebeat's own. With no text, the song has
/// none. `home` is the text that has the key.
bool attachment_write_lyrics(ListText* home, int song, const char* lyrics, Error* error);
