#include "system/pipes.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { READ_BYTES = 1 << 16 };  // what a pipe holds

static void close_end(int* end) {
  if (*end >= 0) close(*end);
  *end = -1;
}

int pipes_open(Pipes* pipes, int count) {
  while (pipes->count < count) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC)) return errno;
    pipes->at[pipes->count++] = (Pipe){.read_end = ends[0], .write_end = ends[1]};
  }
  return 0;
}

void pipes_hand_over(Pipes* pipes) {
  for (int i = 0; i < pipes->count; i++) close_end(&pipes->at[i].write_end);
}

static bool make_room(Pipe* pipe) {
  if (pipe->first) memmove(pipe->kept, pipe->kept + pipe->first, pipe->end - pipe->first);
  pipe->end -= pipe->first;
  pipe->first = 0;
  if (pipe->room >= pipe->end + READ_BYTES) return true;
  uint8_t* larger = realloc(pipe->kept, 2 * pipe->end + READ_BYTES);
  if (!larger) return false;
  pipe->kept = larger;
  pipe->room = 2 * pipe->end + READ_BYTES;
  return true;
}

static void keep_more(Pipe* pipe) {
  const ssize_t got =
      make_room(pipe) ? read(pipe->read_end, pipe->kept + pipe->end, READ_BYTES) : 0;
  if (got > 0) {
    pipe->end += (size_t)got;
  } else if (!got || errno != EINTR) {
    close_end(&pipe->read_end);
  }
}

// The others are left alone if this one has something, or the program would run ever further ahead.
static void wait_for(Pipes* pipes, int index) {
  struct pollfd polled[MOST_PIPES] = {0};
  for (int i = 0; i < pipes->count; i++) {
    polled[i] = (struct pollfd){pipes->at[i].read_end, POLLIN, 0};
  }
  if (poll(polled, (nfds_t)pipes->count, -1) < 0 && errno != EINTR) {
    close_end(&pipes->at[index].read_end);
  }
  for (int i = 0; i < pipes->count; i++) {
    if (polled[i].revents && (i == index || !polled[index].revents)) keep_more(&pipes->at[i]);
  }
}

size_t pipes_read(Pipes* pipes, int index, void* bytes, size_t size) {
  Pipe* pipe = &pipes->at[index];
  while (pipe->end - pipe->first < size && pipe->read_end >= 0) wait_for(pipes, index);
  const size_t got = pipe->end - pipe->first < size ? pipe->end - pipe->first : size;
  if (got) memcpy(bytes, pipe->kept + pipe->first, got);
  pipe->first += got;
  return got;
}

void pipes_close(Pipes* pipes) {
  pipes_hand_over(pipes);
  for (int i = 0; i < pipes->count; i++) {
    close_end(&pipes->at[i].read_end);
    free(pipes->at[i].kept);
  }
  pipes->count = 0;
}
