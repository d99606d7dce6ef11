#include "app/system/disk.h"

#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>

#include "base/text.h"

enum { OPEN_FOLDERS = 8 };

bool disk_user_folder(UserFolder which, char path[PATH_SIZE], Error* error) {
  const char* given = getenv(which == FOLDER_OF_DATA ? "XDG_DATA_HOME" : "XDG_STATE_HOME");
  const char* home = getenv("HOME");
  if (given && *given == '/') return disk_join(path, given, "forebeat", error);
  if (!home || *home != '/') {
    return fail(error, "HOME is not set, so there is nowhere to keep sets");
  }
  return disk_join(path, home,
                   which == FOLDER_OF_DATA ? ".local/share/forebeat" : ".local/state/forebeat",
                   error);
}

bool disk_join(char path[PATH_SIZE], const char* folder, const char* name, Error* error) {
  char joined[PATH_SIZE];
  const char* slash = *folder && folder[strlen(folder) - 1] == '/' ? "" : "/";
  if (snprintf(joined, PATH_SIZE, "%s%s%s", folder, slash, name) >= PATH_SIZE) {
    return fail(error, "the path of %.100s is too long", name);
  }
  text_copy(path, PATH_SIZE, joined);
  return true;
}

bool disk_make_folder_of(const char* path, Error* error) {
  char folder[PATH_SIZE];
  text_copy(folder, sizeof folder, path);
  for (char* slash = folder; (slash = strchr(slash + 1, '/')); *slash = '/') {
    *slash = '\0';
    if (mkdir(folder, 0777) && errno != EEXIST) {
      return fail_as(error, FAILED_UNWRITTEN, "cannot make the folder %s: %s", folder,
                     strerror(errno));
    }
  }
  return true;
}

void disk_make_private(const char* folder) { chmod(folder, S_IRWXU); }

static int remove_one(const char* path, const struct stat* status, int kind, struct FTW* walk) {
  (void)status, (void)kind, (void)walk;
  (void)remove(path);
  return 0;
}

void disk_remove(const char* path) { nftw(path, remove_one, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS); }

bool disk_is_link(const char* path) {
  struct stat status;
  return !lstat(path, &status) && S_ISLNK(status.st_mode);
}

uint64_t disk_free_bytes(const char* folder) {
  struct statvfs disk;
  return statvfs(folder, &disk) ? 0 : (uint64_t)disk.f_bavail * disk.f_frsize;
}
