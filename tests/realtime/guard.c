#include "guard.h"

#include <dlfcn.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

static _Thread_local bool guarding;
static _Thread_local int offences;

void guard_begin(void) {
  offences = 0;
  guarding = true;
}

int guard_end(void) {
  guarding = false;
  return offences;
}

// All of these take at most six integers or pointers, so one shape of wrapper passes on any.
#define SIX long a, long b, long c, long d, long e, long f
#define EXPORTED_AS(name) __asm__(#name) __attribute__((visibility("default")))
#define WRAP(name, real)                      \
  long guarded_##name(SIX) EXPORTED_AS(name); \
  long guarded_##name(SIX) {                  \
    offences += guarding;                     \
    return (real)(a, b, c, d, e, f);          \
  }
#define GUARD(name) WRAP(name, (long (*)(SIX))dlsym(RTLD_NEXT, #name))

// dlsym() itself allocates, so these go to glibc's other names for them.
#define GUARD_HEAP(name)                          \
  long real_##name(SIX) __asm__("__libc_" #name); \
  WRAP(name, real_##name)

// clang-format off
GUARD_HEAP(malloc) GUARD_HEAP(calloc) GUARD_HEAP(realloc) GUARD_HEAP(free) GUARD(qsort)
GUARD(pthread_mutex_lock) GUARD(pthread_create) GUARD(pthread_join) GUARD(pthread_detach)
GUARD(pthread_setschedparam) GUARD(sem_wait) GUARD(sem_clockwait) GUARD(usleep)
GUARD(open) GUARD(close) GUARD(read) GUARD(fstat) GUARD(fwrite) GUARD(fflush) GUARD(ferror)
GUARD(realpath) GUARD(readlink) GUARD(vfprintf) GUARD(strerror) GUARD(access) GUARD(stat)
GUARD(pread) GUARD(opendir) GUARD(readdir) GUARD(closedir) GUARD(iconv_open) GUARD(sf_open_fd)
GUARD(dup) GUARD(lseek) GUARD(fdopen) GUARD(fileno) GUARD(fread) GUARD(fclose) GUARD(mpg123_open_fd)
GUARD(fgets) GUARD(fsync) GUARD(flock) GUARD(rename) GUARD(unlink) GUARD(gettid) GUARD(setpriority)
GUARD(poll) GUARD(pipe2) GUARD(posix_spawnp) GUARD(waitpid)
GUARD(sched_getscheduler) GUARD(sched_setscheduler)
GUARD(socket) GUARD(connect) GUARD(send) GUARD(setsockopt) GUARD(getaddrinfo) GUARD(freeaddrinfo)
    // clang-format on

    int real_vsnprintf(char* text, size_t size, const char* format,
                       va_list arguments) __asm__("vsnprintf");
int guarded_snprintf(char* text, size_t size, const char* format, ...) EXPORTED_AS(snprintf);
int guarded_snprintf(char* text, size_t size, const char* format, ...) {
  offences += guarding;
  va_list arguments;
  va_start(arguments, format);
  const int length = real_vsnprintf(text, size, format, arguments);
  va_end(arguments);
  return length;
}
