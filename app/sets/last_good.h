// A copy of each set list as it last was when it could be read, so that a list with a typo still
// plays after a restart of the app or its player. It is whole in itself, since the typo may be in
// its library.
#pragma once

#include "app/edit/list_text.h"

/// Where a list's copy belongs in a folder. It is left empty if the path would be too long.
void last_good_path(const char* folder, const char* list, char path[SHORT_PATH_SIZE]);

/// A copy that cannot be brought up to date is taken away, and nothing is said.
void last_good_write(const char* path, const ListText* text);

/// Fills in a list that has only its path, if it has a copy.
void last_good_read(const char* path, ListText* text);
