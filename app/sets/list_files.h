// The set lists in a folder, and the names that users give to files.
#pragma once

#include "base/error.h"
#include "system/folder.h"
#include "system/path.h"

/// Adds those beside a path that it does not have yet, and no other text file.
void list_files_find(const char* beside, Paths* lists);

/// Whether its name ends as theirs do.
bool list_files_have_ending(const char* path);

/// Makes a list beside another, and never in place of a file. It is empty, or a copy of that one.
bool list_files_make(const char* beside, const char* name, bool is_copy, char path[PATH_SIZE],
                     Error* error);

/// The path of a name in the folder that a file is in.
bool path_beside(const char* file, const char* name, char path[PATH_SIZE], Error* error);

/// Whether it names something in its folder and nowhere else, and is not hidden.
bool is_plain_name(const char* name);
