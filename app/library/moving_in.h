// Moves the songs of set lists that are whole in themselves into the band's library. Each list
// plays just as it did.
#pragma once

#include "app/edit/list_text.h"

#define MOVING_IN_LABEL "moving the songs into the library"

/// For a list that has no library, and for any such list beside it. The library is the one that
/// the folder has, or a new one. Each old file is kept, with ".old" after its name.
bool library_move_in(ListText* text, Error* error);

/// The same, but it leaves the lists beside it alone.
bool library_move_in_alone(ListText* text, Error* error);

/// For one song that is whole in itself, of a list that has a library.
bool library_move_song_in(ListText* text, int song, Error* error);

/// One that no song of a library has, and that is as like a title as it can be.
void library_free_title(const SetList* library, const char* wanted, char title[NAME_SIZE]);
