// Opens and reads a user's file. Not for the audio thread.
//
// Each call returns NULL, or the cause of its failure in plain words.
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct {
  uint8_t* bytes;  ///< to be freed; NULL on failure
  size_t size;
} FileBytes;

/// Refuses anything but a regular file, since a FIFO would hang the host.
const char* file_open(const char* path, int* descriptor);

/// Reads no more than the first `most` bytes.
const char* file_read(const char* path, size_t most, FileBytes* file);
