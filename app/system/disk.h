// Folders, room and locks.
#pragma once

#include <stdint.h>

#include "base/error.h"
#include "system/path.h"

typedef enum { FOLDER_OF_DATA, FOLDER_OF_STATE } UserFolder;

/// Forebeat's own, where the XDG variables put it. It need not be there yet.
bool disk_user_folder(UserFolder which, char path[PATH_SIZE], Error* error);

/// Puts a slash between the two. `path` may be `folder`.
bool disk_join(char path[PATH_SIZE], const char* folder, const char* name, Error* error);

/// Makes the folder that a file is to be in, and any above it.
bool disk_make_folder_of(const char* path, Error* error);

/// Keeps other users out of it.
void disk_make_private(const char* folder);

/// With all that it holds. It follows no link.
void disk_remove(const char* path);

bool disk_is_link(const char* path);

uint64_t disk_free_bytes(const char* folder);
