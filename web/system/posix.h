// What Emscripten's headers leave out or leave slow. Every file is compiled with this.
#pragma once

#include <math.h>
#include <semaphore.h>
#include <time.h>

#ifdef __EMSCRIPTEN__
int sem_clockwait(sem_t* semaphore, clockid_t clock, const struct timespec* until);

// No instruction of WebAssembly ignores a NaN as these must, so the compiler would call each.
static inline float inline_fmaxf(float a, float b) { return a > b || b != b ? a : b; }
static inline float inline_fminf(float a, float b) { return a < b || b != b ? a : b; }
#define fmaxf inline_fmaxf
#define fminf inline_fminf
#endif
