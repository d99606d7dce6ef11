// Chooses the files that Forebeat writes for a song: its learned part, and its typed lyrics.
#pragma once

#include "app/edit/list_text.h"

/// Gives the song KEY_PART or KEY_LYRICS, and the caller the file's path, which is beside the list.
/// Only a file that Forebeat wrote for this song is ever replaced.
bool own_file_name(ListText* text, int song, Key key, char path[PATH_SIZE], Error* error);
