// Each read() is a trip to the app's worker, and the decoders ask for a few bytes at a time. So the
// linker puts these in front of read(), lseek() and close(). One thread at a time may read by a
// descriptor, and none both reads and writes.
// NOLINTBEGIN(*-reserved-identifier,cert-dcl*,readability-identifier-naming): the linker's names
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_DESCRIPTORS = 4096 };  // Emscripten's
enum { AHEAD_BYTES = 1 << 18 };

typedef struct {
  off_t start;  // of its bytes, in the file; or negative if that has no places
  size_t given, size;
  char bytes[AHEAD_BYTES];
} ReadAhead;

static ReadAhead* aheads[MOST_DESCRIPTORS];

ssize_t __real_read(int descriptor, void* bytes, size_t size);
ssize_t __wrap_read(int descriptor, void* bytes, size_t size);
off_t __real_lseek(int descriptor, off_t offset, int whence);
off_t __wrap_lseek(int descriptor, off_t offset, int whence);
int __real_close(int descriptor);
int __wrap_close(int descriptor);

static bool is_valid(int descriptor) { return descriptor >= 0 && descriptor < MOST_DESCRIPTORS; }

ssize_t __wrap_read(int descriptor, void* bytes, size_t size) {
  if (!is_valid(descriptor)) return __real_read(descriptor, bytes, size);
  if (!aheads[descriptor] && (aheads[descriptor] = malloc(sizeof(ReadAhead)))) {
    aheads[descriptor]->start = __real_lseek(descriptor, 0, SEEK_CUR);
    aheads[descriptor]->given = aheads[descriptor]->size = 0;
  }
  ReadAhead* ahead = aheads[descriptor];
  if (!ahead) return __real_read(descriptor, bytes, size);
  if (ahead->given == ahead->size) {
    const ssize_t got = __real_read(descriptor, ahead->bytes, AHEAD_BYTES);
    if (got <= 0) return got;
    if (ahead->start >= 0) ahead->start += (off_t)ahead->size;
    ahead->given = 0;
    ahead->size = (size_t)got;
  }
  const size_t left = ahead->size - ahead->given;
  const size_t count = size < left ? size : left;
  memcpy(bytes, ahead->bytes + ahead->given, count);
  ahead->given += count;
  return (ssize_t)count;
}

off_t __wrap_lseek(int descriptor, off_t offset, int whence) {
  ReadAhead* ahead = is_valid(descriptor) ? aheads[descriptor] : NULL;
  if (!ahead || ahead->start < 0) return __real_lseek(descriptor, offset, whence);
  if (whence == SEEK_CUR) {
    offset += ahead->start + (off_t)ahead->given;
    whence = SEEK_SET;
  }
  if (whence == SEEK_SET && offset >= ahead->start && offset <= ahead->start + (off_t)ahead->size) {
    ahead->given = (size_t)(offset - ahead->start);
    return offset;
  }
  const off_t place = __real_lseek(descriptor, offset, whence);
  if (place >= 0) {
    ahead->start = place;
    ahead->given = ahead->size = 0;
  }
  return place;
}

int __wrap_close(int descriptor) {
  if (is_valid(descriptor)) {
    free(aheads[descriptor]);
    aheads[descriptor] = NULL;
  }
  return __real_close(descriptor);
}
// NOLINTEND(*-reserved-identifier,cert-dcl*,readability-identifier-naming)
