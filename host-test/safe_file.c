#include "host-test/safe_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "host-test/complain.h"
#include "system/path.h"

static bool fail(const SafeFile* safe) {
  return complain("cannot write %s: %s", safe->name, strerror(errno));
}

// It is hidden, since a kill may leave it behind.
static int open_draft(SafeFile* safe) {
  static atomic_uint drafts;
  const int folder = (int)(file_name(safe->path) - safe->path);
  int draft = -1;
  do {
    (void)snprintf(safe->draft, sizeof safe->draft, "%.*s.forebeat-%d-%u", folder, safe->path,
                   getpid(), drafts++);
    draft = open(safe->draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  } while (draft < 0 && errno == EEXIST);
  return draft;
}

// Until then, a power cut could bring the old file back.
static void sync_folder(const char* path) {
  char name[PATH_SIZE];
  const int folder = file_real_folder(path, name) ? open(name, O_RDONLY | O_CLOEXEC) : -1;
  if (folder < 0) return;
  fsync(folder);
  close(folder);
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
  const int draft = open_draft(safe);
  if (draft < 0) return fail(safe);
  if (exists) fchmod(draft, old.st_mode);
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
  if (*safe->draft && keep) sync_folder(safe->path);
  if (*safe->draft && !keep) unlink(safe->draft);
  return keep;
}
