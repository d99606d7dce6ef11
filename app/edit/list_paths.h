// Changes the paths by which a set list names its files, as when those are moved.
#pragma once

#include "app/edit/list_text.h"

/// Is given where a file is, and gives what the list is to call it.
typedef bool (*PathChanger)(void* context, const char* path, char typed[PATH_SIZE], Error* error);

/// For each file that it names. One that is not there is refused, unless it may be a built-in
/// clip.
bool list_paths_change(ListText* text, PathChanger change, void* context, Error* error);

/// The same for one song, whose paths are as the file at `origin` would have them.
bool list_paths_change_song(ListText* text, int song, const char* origin, PathChanger change,
                            void* context, Error* error);
