// Each read() is a trip to the app's worker, and the decoders ask for a few bytes at a time. So the
// linker puts these in front of read(), lseek() and close(). One thread at a time may read by a
// descriptor, and none both reads and writes.
// NOLINTBEGIN(*-reserved-identifier,cert-dcl*,readability-identifier-naming): the linker's names
#include <semaphore.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "web/system/script.h"

enum { MOST_DESCRIPTORS = 4096 };  // Emscripten's
enum { PIECE_BYTES = 1 << 19 };    // as LARGEST_READ

typedef struct {
  size_t given, size;
  char* bytes;
} FilePiece;

// While one piece is given out, the worker fetches the next.
typedef struct {
  int descriptor;
  FilePiece current, next;
  sem_t next_is_free;  // of the worker
  char bytes[2][PIECE_BYTES];
} ReadAhead;

static ReadAhead* aheads[MOST_DESCRIPTORS];

ssize_t __real_read(int descriptor, void* bytes, size_t size);
ssize_t __wrap_read(int descriptor, void* bytes, size_t size);
off_t __real_lseek(int descriptor, off_t offset, int whence);
off_t __wrap_lseek(int descriptor, off_t offset, int whence);
int __real_close(int descriptor);
int __wrap_close(int descriptor);

static bool is_valid(int descriptor) { return descriptor >= 0 && descriptor < MOST_DESCRIPTORS; }

static ReadAhead* ahead_new(int descriptor) {
  ReadAhead* ahead = malloc(sizeof *ahead);
  if (!ahead) return NULL;
  ahead->descriptor = descriptor;
  ahead->current = (FilePiece){.bytes = ahead->bytes[0]};
  ahead->next = (FilePiece){.bytes = ahead->bytes[1]};
  sem_init(&ahead->next_is_free, 0, 1);
  return ahead;
}

static bool fetch(int descriptor, FilePiece* piece) {
  const ssize_t got = __real_read(descriptor, piece->bytes, PIECE_BYTES);
  *piece = (FilePiece){0, got > 0 ? (size_t)got : 0, piece->bytes};
  return got >= 0;
}

// If it fails, the reader tries for itself, and so learns why.
FOR_SCRIPTS void web_fetch_next(void* read_ahead) {
  ReadAhead* ahead = read_ahead;
  fetch(ahead->descriptor, &ahead->next);
  sem_post(&ahead->next_is_free);
}

static void await_worker(ReadAhead* ahead) {
  sem_wait(&ahead->next_is_free);
  sem_post(&ahead->next_is_free);
}

// Only a reader that has used up a whole piece is likely to want more.
static bool take_next(ReadAhead* ahead) {
  await_worker(ahead);
  const FilePiece used = ahead->current;
  ahead->current = ahead->next;
  ahead->next = (FilePiece){.bytes = used.bytes};
  if (!ahead->current.size && !fetch(ahead->descriptor, &ahead->current)) return false;
  if (used.size == PIECE_BYTES) {
    sem_wait(&ahead->next_is_free);
    script_fetch_later(ahead);
  }
  return true;
}

ssize_t __wrap_read(int descriptor, void* bytes, size_t size) {
  if (is_valid(descriptor) && !aheads[descriptor]) aheads[descriptor] = ahead_new(descriptor);
  ReadAhead* ahead = is_valid(descriptor) ? aheads[descriptor] : NULL;
  if (!ahead) return __real_read(descriptor, bytes, size);
  FilePiece* piece = &ahead->current;
  if (piece->given == piece->size && !take_next(ahead)) return -1;
  const size_t left = piece->size - piece->given;
  const size_t count = size < left ? size : left;
  memcpy(bytes, piece->bytes + piece->given, count);
  piece->given += count;
  return (ssize_t)count;
}

off_t __wrap_lseek(int descriptor, off_t offset, int whence) {
  ReadAhead* ahead = is_valid(descriptor) ? aheads[descriptor] : NULL;
  if (!ahead) return __real_lseek(descriptor, offset, whence);
  await_worker(ahead);
  if (whence == SEEK_CUR) {
    offset -= (off_t)(ahead->current.size - ahead->current.given + ahead->next.size);
  }
  const off_t place = __real_lseek(descriptor, offset, whence);
  if (place >= 0) ahead->current.given = ahead->current.size = ahead->next.size = 0;
  return place;
}

int __wrap_close(int descriptor) {
  if (is_valid(descriptor) && aheads[descriptor]) {
    sem_wait(&aheads[descriptor]->next_is_free);
    free(aheads[descriptor]);
    aheads[descriptor] = NULL;
  }
  return __real_close(descriptor);
}
// NOLINTEND(*-reserved-identifier,cert-dcl*,readability-identifier-naming)
