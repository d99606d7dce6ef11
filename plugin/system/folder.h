// Lists what is in a folder. Not for the audio thread.
#pragma once

#include <stdbool.h>

/// Starts zeroed. A path stays where it is until they are freed.
typedef struct {
  char** at;
  int count;
} Paths;

/// Adds a copy. Returns false if memory runs out.
bool paths_add(Paths* paths, const char* path);

void paths_free(Paths* paths);

/// As strcmp(), but in the order that people expect: in any case, and with numbers by their value.
int paths_compare(const char* first, const char* second);

/// Adds all that is not hidden, in that order. Returns NULL, or the cause of its failure.
const char* folder_list(const char* folder, Paths* paths);
