// Changes a set list and the files that go with it: all of them or none, wherever the program is
// killed. Not for the audio thread.
//
// A journal beside the list names the files, and each gets a draft. Renaming the journal is the
// one step that decides. Whoever next reads a list in that folder finishes a change that was
// decided, and whoever next changes one throws away one that was not.
#pragma once

#include "base/error.h"
#include "system/lock.h"
#include "system/path.h"

#include <stddef.h>
#include <stdint.h>

typedef struct {
  char path[PATH_SIZE];
  char* bytes;  ///< NULL to take the file away
  size_t size;
} FileChange;

/// Starts zeroed.
typedef struct {
  FileChange* at;
  int count;
} FileChanges;

/// Or NULL.
FileChange* file_changes_find(const FileChanges* changes, const char* path);

/// Takes ownership of the bytes, even if memory runs out.
bool file_changes_add(FileChanges* changes, const char* path, char* bytes, size_t size,
                      Error* error);
void file_changes_free(FileChanges* changes);

/// Of a file's bytes, as hash_bytes() gives it. One that is not there has none.
uint64_t file_hash(const char* path);

/// The path of a hidden file that belongs to a list: ".gig.txt" and an ending.
void file_commit_name(const char* list, const char* ending, char path[PATH_SIZE]);

/// Keeps every other program from the lists in this one's folder, which may share files, until the
/// lock is released. It also clears up after any change that was cut short.
bool file_commit_lock(const char* list, double wait_s, Lock* lock, Error* error);

/// The lock must be held.
bool file_commit(const char* list, const FileChanges* changes, Error* error);

/// For one who only reads, and holds no lock.
void file_commit_recover(const char* list);
