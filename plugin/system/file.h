// Opens and reads a user's file. Not for the audio thread.
//
// Each call that gives a text returns NULL, or the cause of its failure in plain words.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  uint8_t* bytes;  ///< to be freed; NULL on failure
  size_t size;
} FileBytes;

/// Refuses anything but a regular file, since a FIFO would hang the host.
const char* file_open(const char* path, int* descriptor);

// These two leave the descriptor's own position alone. Each gives 0 on failure.
size_t file_size(int descriptor);
size_t file_read_at(int descriptor, size_t start, uint8_t* bytes, size_t most);

/// Reads no more than the first `most` bytes.
const char* file_read(const char* path, size_t most, FileBytes* file);

/// A number that changes when the file does; or 0 if it is not there.
uint64_t file_stamp(const char* path);

bool files_have_same_bytes(const char* first, const char* second);
