#include "system/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/hash.h"

const char* file_open(const char* path, int* descriptor) {
  *descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (*descriptor < 0) return strerror(errno);
  struct stat status = {0};
  if (!fstat(*descriptor, &status) && S_ISREG(status.st_mode)) return NULL;
  close(*descriptor);
  return S_ISDIR(status.st_mode) ? "it is a folder, not a file" : "not a regular file";
}

size_t file_size(int descriptor) {
  struct stat status = {0};
  fstat(descriptor, &status);
  return (size_t)status.st_size;
}

size_t file_read_at(int descriptor, size_t start, uint8_t* bytes, size_t most) {
  const ssize_t got = pread(descriptor, bytes, most, (off_t)start);
  return got > 0 ? (size_t)got : 0;
}

const char* file_read(const char* path, size_t most, FileBytes* file) {
  *file = (FileBytes){0};
  int descriptor = -1;
  const char* error = file_open(path, &descriptor);
  if (error) return error;
  const size_t whole = file_size(descriptor);
  const size_t size = whole < most ? whole : most;
  uint8_t* bytes = malloc(size + 1);
  size_t filled = 0;
  ssize_t got = 0;
  while (bytes && filled < size && (got = read(descriptor, bytes + filled, size - filled)) > 0) {
    filled += (size_t)got;
  }
  error = !bytes ? "out of memory" : got < 0 ? strerror(errno) : NULL;
  close(descriptor);
  if (error) free(bytes);
  if (!error) *file = (FileBytes){bytes, filled};
  return error;
}

bool files_have_same_bytes(const char* first, const char* second) {
  enum { PIECE_BYTES = 1 << 14 };
  FILE* files[] = {fopen(first, "rbe"), fopen(second, "rbe")};
  bool are_same = files[0] && files[1];
  for (size_t size = PIECE_BYTES; are_same && size == PIECE_BYTES;) {
    char pieces[2][PIECE_BYTES];
    size = fread(pieces[0], 1, PIECE_BYTES, files[0]);
    are_same =
        fread(pieces[1], 1, PIECE_BYTES, files[1]) == size && !memcmp(pieces[0], pieces[1], size);
  }
  for (int i = 0; i < 2; i++) {
    if (files[i]) (void)fclose(files[i]);
  }
  return are_same;
}

uint64_t file_stamp(const char* path) {
  struct stat status;
  if (stat(path, &status)) return 0;
  const int64_t facts[] = {(int64_t)status.st_ino, status.st_size, status.st_ctim.tv_sec,
                           status.st_ctim.tv_nsec};
  return hash_bytes(0, facts, sizeof facts);
}
