#include "system/safe_file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define DRAFT ".forebeat-"

static bool fail_to_write(const char* name, Error* error) {
  return fail_as(error, FAILED_UNWRITTEN, "cannot write %s: %s", name, strerror(errno));
}

// A draft is locked for as long as its writer lives.
static void clear_old_drafts(const char* path) {
  char name[PATH_SIZE];
  DIR* folder = file_real_folder(path, name) ? opendir(name) : NULL;
  if (!folder) return;
  for (const struct dirent* entry = NULL; (entry = readdir(folder));) {
    const char* numbers = entry->d_name + strlen(DRAFT);
    if (strncmp(entry->d_name, DRAFT, strlen(DRAFT)) != 0 ||
        numbers[strspn(numbers, "0123456789-")]) {
      continue;
    }
    const int draft = openat(dirfd(folder), entry->d_name, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (draft < 0) continue;
    if (!flock(draft, LOCK_EX | LOCK_NB)) unlinkat(dirfd(folder), entry->d_name, 0);
    close(draft);
  }
  closedir(folder);
}

// Another program may clear it away just before it is locked.
static int open_draft(SafeFile* safe) {
  static atomic_uint drafts;
  const int folder = (int)(file_name(safe->path) - safe->path);
  for (;;) {
    (void)snprintf(safe->draft, sizeof safe->draft, "%.*s" DRAFT "%d-%u", folder, safe->path,
                   getpid(), drafts++);
    const int draft = open(safe->draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (draft < 0 && errno != EEXIST) return draft;
    if (draft < 0) continue;
    if (flock(draft, LOCK_EX) || file_is_there(safe->draft)) return draft;
    close(draft);
  }
}

void safe_file_sync_folder(const char* path) {
  char name[PATH_SIZE];
  const int folder = file_real_folder(path, name) ? open(name, O_RDONLY | O_CLOEXEC) : -1;
  if (folder < 0) return;
  fsync(folder);
  close(folder);
}

bool safe_file_may_write(const char* name, Error* error) {
  char folder[PATH_SIZE];
  return (!(file_is_there(name) && access(name, W_OK)) && file_real_folder(name, folder) &&
          !access(folder, W_OK)) ||
         fail_to_write(name, error);
}

bool safe_file_open(SafeFile* safe, const char* name, Error* error) {
  *safe = (SafeFile){.name = name};
  struct stat old;
  const bool exists = !stat(name, &old);
  if (!strcmp(name, "-") || (exists && !S_ISREG(old.st_mode))) {  // a device cannot be replaced
    safe->file = strcmp(name, "-") ? fopen(name, "wb") : stdout;
    return safe->file || fail_to_write(name, error);
  }
  if (exists && access(name, W_OK)) return fail_to_write(name, error);
  if (!realpath(name, safe->path)) (void)snprintf(safe->path, sizeof safe->path, "%s", name);
  clear_old_drafts(safe->path);
  const int draft = open_draft(safe);
  if (draft < 0) return fail_to_write(name, error);
  if (exists) fchmod(draft, old.st_mode);
  safe->file = fdopen(draft, "wb");
  return safe->file || fail_to_write(name, error);
}

bool safe_file_flush(SafeFile* safe, Error* error) {
  return !safe->file || (!fflush(safe->file) && !ferror(safe->file)) ||
         fail_to_write(safe->name, error);
}

// Without the first sync, a power cut could leave an empty file in the old one's place.
static bool replace(SafeFile* safe, Error* error) {
  if (!safe_file_flush(safe, error)) return false;
  if ((fsync(fileno(safe->file)) && errno != EINVAL) || rename(safe->draft, safe->path)) {
    return fail_to_write(safe->name, error);
  }
  safe_file_sync_folder(safe->path);
  return true;
}

bool safe_file_close(SafeFile* safe, bool keep, Error* error) {
  if (!safe->file || safe->file == stdout) return keep;
  keep = keep && (*safe->draft ? replace : safe_file_flush)(safe, error);
  if (*safe->draft && !keep) unlink(safe->draft);
  (void)fclose(safe->file);
  safe->file = NULL;
  return keep;
}

bool safe_file_write(const char* name, const void* bytes, size_t size, Error* error) {
  SafeFile safe;
  if (!safe_file_open(&safe, name, error)) return false;
  (void)fwrite(bytes, 1, size, safe.file);
  return safe_file_close(&safe, true, error);
}
