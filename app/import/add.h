// `forebeat add`.
#pragma once

#include <stdbool.h>

/// Appends to a set list the songs in some files and folders that it does not have yet. Complains
/// of any that it cannot add, and then returns false, but adds the rest.
bool add_songs(const char* list_path, char* const* paths, int count);
