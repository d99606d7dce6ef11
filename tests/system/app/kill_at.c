// Preloaded, it kills its program at the rename or unlink whose number KILL_AT gives.
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static void count_step(void) {
  static long steps;
  const char* last = getenv("KILL_AT");
  if (last && ++steps == strtol(last, NULL, 10)) (void)raise(SIGKILL);
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the library's are reserved
__attribute__((visibility("default"))) int rename(const char* from, const char* to) {
  count_step();
  return renameat(AT_FDCWD, from, AT_FDCWD, to);
}

__attribute__((visibility("default"))) int unlink(const char* path) {
  count_step();
  return unlinkat(AT_FDCWD, path, 0);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
