// The set lists in a folder, their library, and the names that users give to files.
#pragma once

#include "app/edit/list_text.h"

/// Adds those beside a path that it does not have yet, and no library or other text file.
void list_files_find(const char* beside, Paths* lists);

/// Is given a list with nothing from its library.
typedef bool (*ListVisitor)(void* context, ListText* other, Error* error);

/// Visits the other lists in a list's folder. Any that is changed joins `changes`, unless that is
/// NULL.
bool list_files_visit_others(const ListText* text, ListVisitor visit, void* context,
                             FileChanges* changes, Error* error);

/// The library of the lists beside a path; or if they have none, a name for one that no file has.
void list_files_name_library(const char* beside, char path[PATH_SIZE]);

/// The path of a list by a new name, beside another. It fails if there is such a file.
bool list_files_name(const char* beside, const char* name, char path[PATH_SIZE], Error* error);

/// Each takes the list's history along. A deleted one is kept, as a hidden file.
bool list_files_rename(const char* path, const char* to, Error* error);
bool list_files_delete(const char* path, Error* error);

/// The path of a name in the folder that a file is in.
bool path_beside(const char* file, const char* name, char path[PATH_SIZE], Error* error);

/// Whether it names something in its folder and nowhere else, and is not hidden.
bool is_plain_name(const char* name);
