// Reads what a line of a set list gives a song. Not for the audio thread.
#pragma once

#include "setlist/keys.h"

/// Reads a line's value, with any comment after it, into a song. An empty one says nothing.
bool key_read(Key key, char* text, int line, ListedSong* song, Error* error);
