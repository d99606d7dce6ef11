// A lock between programs, on a file or a folder. It ends with its program, however that ends. Not
// for the audio thread.
#pragma once

#include <stdbool.h>

/// Zeroed, it is not held.
typedef struct {
  bool is_held;
  int descriptor;
} Lock;

/// Makes the file if need be. Returns false only if another has the lock for longer than `wait_s`:
/// where there can be no lock, the caller goes on without one.
bool lock_take(Lock* lock, const char* path, double wait_s);

void lock_release(Lock* lock);

/// Waits, for no longer than that, until no program has the lock.
void lock_await_release(const char* path, double wait_s);
