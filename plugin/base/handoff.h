// Two ways to hand data from one thread to one other without a lock. Each deals only in indices:
// the array that they index is the user's.
#pragma once

#include <stdatomic.h>
#include <stdbool.h>

/// A queue, over an array whose size is a power of two. Starts zeroed.
typedef struct {
  atomic_uint written, read;
} Ring;

/// Where to write the next item, or -1 if the queue is full.
static inline int ring_back(Ring* ring, unsigned size) {
  const unsigned written = atomic_load(&ring->written);
  return written - atomic_load(&ring->read) < size ? (int)(written % size) : -1;
}

/// Where to read the next item, or -1 if the queue is empty.
static inline int ring_front(Ring* ring, unsigned size) {
  const unsigned read = atomic_load(&ring->read);
  return read != atomic_load(&ring->written) ? (int)(read % size) : -1;
}

static inline void ring_push(Ring* ring) { atomic_fetch_add(&ring->written, 1); }
static inline void ring_pop(Ring* ring) { atomic_fetch_add(&ring->read, 1); }

/// The latest of a series of values, over an array of LATEST_SIZE: a triple buffer.
typedef struct {
  int writing, reading;  ///< each side's own element
  atomic_int between;
} Latest;

enum { LATEST_SIZE = 3, LATEST_FRESH = 4 };

static inline void latest_init(Latest* latest) {
  latest->writing = 0;
  latest->reading = 1;
  atomic_init(&latest->between, 2);
}

/// Hands over the element at `writing`.
static inline void latest_publish(Latest* latest) {
  latest->writing =
      atomic_exchange(&latest->between, latest->writing | LATEST_FRESH) & ~LATEST_FRESH;
}

/// Points `reading` at the latest value. Returns whether that is a new one.
static inline bool latest_fetch(Latest* latest) {
  if (!(atomic_load(&latest->between) & LATEST_FRESH)) return false;
  latest->reading = atomic_exchange(&latest->between, latest->reading) & ~LATEST_FRESH;
  return true;
}
