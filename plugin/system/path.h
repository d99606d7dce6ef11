// Takes paths apart, and finds the files that people mean by them. Not for the audio thread.
#pragma once

#include <stdbool.h>

enum { PATH_SIZE = 4096, SHORT_PATH_SIZE = 1024 };

/// A path's last part, and where in that its ending begins: at its last dot, or else at its end.
const char* file_name(const char* path);
const char* file_ending(const char* path);

/// Its name with no folder and no ending.
void file_bare_name(const char* path, char name[PATH_SIZE]);

/// Finds a path that was typed in the file at `origin`. Where a name is not there just as typed, it
/// may have backslashes, and differ in case and accents if only one name fits.
bool file_find(const char* origin, const char* typed, char found[PATH_SIZE]);

/// The same for a plain name, in the folder that a file is in.
bool file_find_beside(const char* path, const char* name, char found[PATH_SIZE]);

/// The path that a name has from the folder that a file is in, whether or not it is there. `path`
/// must not be `placed`. Returns false if it is too long.
bool file_place_beside(const char* path, const char* name, char placed[PATH_SIZE]);

/// The whole path of the folder that a file is in, with no links, and a slash at its end.
bool file_real_folder(const char* path, char folder[PATH_SIZE]);

/// What to type in the file at `origin` to mean a path. It is relative, unless they share no
/// folder.
bool file_as_typed(const char* origin, const char* path, char typed[PATH_SIZE]);

/// Whether two files are in one folder, or would be.
bool files_are_side_by_side(const char* a, const char* b);

bool file_is_there(const char* path);
bool file_is_folder(const char* path);

/// Turns a link into the path of its file, even while that is missing.
void file_follow_links(char path[PATH_SIZE]);

/// Whether two paths lead to one regular file, or would once it is made.
bool file_is_same(const char* a, const char* b);
