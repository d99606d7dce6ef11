// A lock between threads, none of which is the audio thread.
#pragma once

#include <pthread.h>

typedef pthread_mutex_t Mutex;

/// For a static one.
#define MUTEX_UNLOCKED PTHREAD_MUTEX_INITIALIZER

static inline void mutex_init(Mutex* mutex) { pthread_mutex_init(mutex, NULL); }
static inline void mutex_free(Mutex* mutex) { pthread_mutex_destroy(mutex); }
static inline void mutex_lock(Mutex* mutex) { pthread_mutex_lock(mutex); }
static inline void mutex_unlock(Mutex* mutex) { pthread_mutex_unlock(mutex); }
