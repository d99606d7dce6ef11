// Chooses the file for a song's learned part.
#pragma once

#include "app/edit/list_text.h"

/// Gives the song its key, and the text the file's path, which is beside the list. Only the song's
/// own learned part is ever replaced.
bool part_name_give(ListText* text, int song, char path[PATH_SIZE], Error* error);
