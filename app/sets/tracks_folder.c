#include "app/sets/tracks_folder.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "app/sets/list_files.h"
#include "app/system/disk.h"

enum { PIECE_BYTES = 1 << 15, MOST_NUMBERED = 1000 };

static bool have_same_bytes(const char* first, const char* second) {
  FILE* files[] = {fopen(first, "rbe"), fopen(second, "rbe")};
  bool are_same = files[0] && files[1];
  for (size_t size = PIECE_BYTES; are_same && size == PIECE_BYTES;) {
    char pieces[2][PIECE_BYTES];
    size = fread(pieces[0], 1, PIECE_BYTES, files[0]);
    are_same =
        fread(pieces[1], 1, PIECE_BYTES, files[1]) == size && !memcmp(pieces[0], pieces[1], size);
  }
  for (int i = 0; i < 2; i++) {
    if (files[i]) (void)fclose(files[i]);
  }
  return are_same;
}

typedef bool (*Step)(const char* from, const char* to);

static bool for_each_inside(const char* from, const char* to, Step step) {
  Paths inside = {0};
  bool done = !folder_list(from, &inside);
  for (int i = 0; done && i < inside.count; i++) {
    char path[PATH_SIZE];
    done = disk_join(path, to, file_name(inside.at[i])) && step(inside.at[i], path);
  }
  paths_free(&inside);
  return done;
}

// A link could lead out of the folder.
static bool fits(const char* from, const char* to) {
  if (disk_is_link(to)) return false;
  if (!file_is_there(to)) return true;
  if (file_is_folder(from) != file_is_folder(to)) return false;
  return file_is_folder(from) ? for_each_inside(from, to, fits) : have_same_bytes(from, to);
}

static bool move(const char* from, const char* to) {
  if (file_is_there(to)) return !file_is_folder(from) || for_each_inside(from, to, move);
  return (disk_make_folder_of(to) && !rename(from, to)) ||
         complain("cannot make %s: %s", to, strerror(errno));
}

static bool find_room(const char* list_path, const char* from, char to[PATH_SIZE]) {
  for (int number = 1; number <= MOST_NUMBERED; number++) {
    char name[sizeof TRACKS_FOLDER + 16];
    (void)snprintf(name, sizeof name, number == 1 ? TRACKS_FOLDER : TRACKS_FOLDER "/%d", number);
    if (!path_beside(list_path, name, to)) return false;
    if (number == 1 ? for_each_inside(from, to, fits) : fits(from, to)) return true;
  }
  return complain("the folder " TRACKS_FOLDER " has too many files of these names");
}

bool tracks_folder_take(const char* list_path, const char* from, Paths* placed) {
  char to[PATH_SIZE];
  Paths top = {0};
  bool done = !folder_list(from, &top) && find_room(list_path, from, to);
  for (int i = 0; done && i < top.count; i++) {
    char path[PATH_SIZE];
    done = disk_join(path, to, file_name(top.at[i])) && move(top.at[i], path) &&
           paths_add(placed, path);
  }
  paths_free(&top);
  return done;
}
