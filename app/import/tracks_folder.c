#include "app/import/tracks_folder.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "app/library/list_files.h"
#include "app/system/disk.h"
#include "system/file.h"

enum { MOST_NUMBERED = 1000 };

typedef bool (*FileStep)(const char* from, const char* to, Error* error);

static bool for_each_inside(const char* from, const char* to, FileStep step, Error* error) {
  Paths inside = {0};
  bool done = !folder_list(from, &inside);
  for (int i = 0; done && i < inside.count; i++) {
    char path[PATH_SIZE];
    done = disk_join(path, to, file_name(inside.at[i]), error) && step(inside.at[i], path, error);
  }
  paths_free(&inside);
  return done;
}

// A link could lead out of the folder.
static bool fits(const char* from, const char* to, Error* error) {
  if (disk_is_link(to)) return false;
  if (!file_is_there(to)) return true;
  if (file_is_folder(from) != file_is_folder(to)) return false;
  return file_is_folder(from) ? for_each_inside(from, to, fits, error)
                              : files_have_same_bytes(from, to);
}

static bool move(const char* from, const char* to, Error* error) {
  if (file_is_there(to)) return !file_is_folder(from) || for_each_inside(from, to, move, error);
  return (disk_make_folder_of(to, error) && !rename(from, to)) ||
         fail(error, "cannot make %s: %s", to, strerror(errno));
}

bool tracks_folder_find_room(const char* list_path, const char* from, char to[PATH_SIZE],
                             Error* error) {
  for (int number = 1; number <= MOST_NUMBERED; number++) {
    char name[sizeof TRACKS_FOLDER + 16];
    (void)snprintf(name, sizeof name, number == 1 ? TRACKS_FOLDER : TRACKS_FOLDER "/%d", number);
    if (!path_beside(list_path, name, to, error)) return false;
    if (number == 1 ? for_each_inside(from, to, fits, error) : fits(from, to, error)) return true;
  }
  return fail(error, "the folder " TRACKS_FOLDER " has too many files of these names");
}

bool tracks_folder_take(const char* list_path, const char* from, Paths* placed, Error* error) {
  char to[PATH_SIZE];
  Paths top = {0};
  const char* cause = folder_list(from, &top);
  bool done = (!cause || fail(error, "the files have gone: %s", cause)) &&
              tracks_folder_find_room(list_path, from, to, error);
  for (int i = 0; done && i < top.count; i++) {
    char path[PATH_SIZE];
    done = disk_join(path, to, file_name(top.at[i]), error) && move(top.at[i], path, error) &&
           (paths_add(placed, path) || fail_for_memory(error));
  }
  paths_free(&top);
  return done;
}
