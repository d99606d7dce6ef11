// The files of app/page, which the build turns into these arrays.
#pragma once

#include <stddef.h>

typedef struct {
  const char* name;
  const unsigned char* bytes;
  size_t size;
} PageFile;

/// The last has no name.
extern const PageFile PAGE_FILES[];
