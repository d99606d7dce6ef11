// Memory that the audio thread will use.
#pragma once

#include <stdlib.h>
#include <string.h>

/// Zeroed, or NULL. Unlike calloc() it touches every page now, and not in the audio thread.
static inline void* memory_resident(size_t size) {
  void* memory = malloc(size);
  if (memory) explicit_bzero(memory, size);
  return memory;
}
