// What Emscripten's headers leave out. Every file of the browser edition is compiled with this.
#pragma once

#include <semaphore.h>
#include <time.h>

#ifdef __EMSCRIPTEN__
int sem_clockwait(sem_t* semaphore, clockid_t clock, const struct timespec* until);
#endif
