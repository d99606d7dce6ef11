// An output file that replaces the old one only once it is whole. Not for the audio thread.
#pragma once

#include <stdio.h>

#include "base/error.h"
#include "system/path.h"

typedef struct {
  FILE* file;
  const char* name;  ///< as the user gave it
  char path[PATH_SIZE], draft[PATH_SIZE + 32];
} SafeFile;

/// "-" is standard output. It clears away any draft that a kill has left in the folder.
bool safe_file_open(SafeFile* safe, const char* name, Error* error);
bool safe_file_flush(SafeFile* safe, Error* error);

/// Keeps what was written, or drops it. Does nothing for a file that was never opened.
bool safe_file_close(SafeFile* safe, bool keep, Error* error);

/// All of that at once.
bool safe_file_write(const char* name, const void* bytes, size_t size, Error* error);

/// Whether the user may replace it, or make it.
bool safe_file_may_write(const char* name, Error* error);

/// Makes the names in a file's folder last through a power cut.
void safe_file_sync_folder(const char* path);
