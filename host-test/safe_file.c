#include "host-test/safe_file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "host-test/complain.h"

static bool fail(const SafeFile* safe) {
  return complain("cannot write %s: %s", safe->name, strerror(errno));
}

bool safe_file_open(SafeFile* safe, const char* name) {
  *safe = (SafeFile){.name = name};
  struct stat old;
  const bool exists = !stat(name, &old);
  if (!strcmp(name, "-") || (exists && !S_ISREG(old.st_mode))) {  // a device cannot be replaced
    safe->file = strcmp(name, "-") ? fopen(name, "wb") : stdout;
    return safe->file || fail(safe);
  }
  if (exists && access(name, W_OK)) return fail(safe);
  if (!realpath(name, safe->path)) (void)snprintf(safe->path, sizeof safe->path, "%s", name);
  (void)snprintf(safe->draft, sizeof safe->draft, "%s.XXXXXX", safe->path);
  const int draft = mkstemp(safe->draft);
  if (draft < 0) return fail(safe);
  const mode_t mask = umask(0);
  umask(mask);
  fchmod(draft, exists ? old.st_mode : 0666 & ~mask);
  safe->file = fdopen(draft, "wb");
  return safe->file || fail(safe);
}

bool safe_file_flush(SafeFile* safe) {
  return !safe->file || (!fflush(safe->file) && !ferror(safe->file)) || fail(safe);
}

bool safe_file_close(SafeFile* safe, bool keep) {
  if (!safe->file || safe->file == stdout) return keep;
  if (*safe->draft && keep) {  // or a power cut could leave an empty file in the old one's place
    keep = safe_file_flush(safe) && (!fsync(fileno(safe->file)) || errno == EINVAL || fail(safe));
  }
  if (fclose(safe->file) && keep) keep = fail(safe);
  if (*safe->draft && keep && rename(safe->draft, safe->path)) keep = fail(safe);
  if (*safe->draft && !keep) unlink(safe->draft);
  return keep;
}
