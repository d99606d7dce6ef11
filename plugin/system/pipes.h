// Several pipes that one program writes to, and that are read in any order. Whatever comes on the
// others while one is waited for is kept, so the program is never stuck. Not for the audio thread.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { MOST_PIPES = 64 };

typedef struct {
  int read_end, write_end;  ///< -1 once closed
  uint8_t* kept;
  size_t first, end, room;  ///< within that
} Pipe;

/// Starts zeroed.
typedef struct {
  int count;
  Pipe at[MOST_PIPES];
} Pipes;

/// Returns 0, or an errno. They are to be closed either way.
int pipes_open(Pipes* pipes, int count);

/// Once the program has its own copies of the ends that it writes to.
void pipes_hand_over(Pipes* pipes);

/// Waits for so many bytes. Gives fewer only at the pipe's end, or if memory runs out.
size_t pipes_read(Pipes* pipes, int index, void* bytes, size_t size);

void pipes_close(Pipes* pipes);
