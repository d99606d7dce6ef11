// The folder beside a set list in which dropped files are kept. No file in it is ever replaced.
#pragma once

#include "base/error.h"
#include "system/folder.h"
#include "system/path.h"

#define TRACKS_FOLDER "tracks"

/// Moves all that is in `from` into it, under the same names. A file that is there already, with
/// the same bytes, is left to serve. If any name is taken by something else, they all go into a
/// numbered folder of their own. Gives the new paths of what was at the top of `from`.
bool tracks_folder_take(const char* list_path, const char* from, Paths* placed, Error* error);

/// Gives the folder that they would go into.
bool tracks_folder_find_room(const char* list_path, const char* from, char to[PATH_SIZE],
                             Error* error);
