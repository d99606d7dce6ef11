// An output file that replaces the old one only once it is whole.
#pragma once

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>

typedef struct {
  FILE* file;
  const char* name;  ///< as the user gave it
  char path[PATH_MAX], draft[PATH_MAX + 32];
} SafeFile;

/// "-" is standard output. Each complains if it returns false.
bool safe_file_open(SafeFile* safe, const char* name);
bool safe_file_flush(SafeFile* safe);

/// Keeps what was written, or drops it. Does nothing for a file that was never opened.
bool safe_file_close(SafeFile* safe, bool keep);
