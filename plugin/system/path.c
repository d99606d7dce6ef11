#include "system/path.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/text.h"

const char* file_name(const char* path) {
  const char* slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

const char* file_ending(const char* path) {
  const char* dot = strrchr(file_name(path), '.');
  return dot ? dot : path + strlen(path);
}

void file_bare_name(const char* path, char name[PATH_SIZE]) {
  const char* whole = file_name(path);
  (void)snprintf(name, PATH_SIZE, "%.*s", (int)(file_ending(path) - whole), whole);
}

bool file_is_there(const char* path) { return !access(path, F_OK); }

bool file_is_folder(const char* path) {
  struct stat status;
  return !stat(path, &status) && S_ISDIR(status.st_mode);
}

static bool join(char path[PATH_SIZE], const char* name) {
  const size_t length = strlen(path);
  const char* slash = length && path[length - 1] == '/' ? "" : "/";
  return (size_t)snprintf(path + length, PATH_SIZE - length, "%s%s", slash, name) <
         PATH_SIZE - length;
}

// Goes from a folder to what is in it by a name.
static bool enter(char path[PATH_SIZE], const char* name) {
  const size_t length = strlen(path);
  if (join(path, name) && file_is_there(path)) return true;
  path[length] = '\0';
  DIR* folder = opendir(path);
  if (!folder) return false;
  int found = 0;
  for (const struct dirent* entry = NULL; (entry = readdir(folder));) {
    if (texts_look_alike(entry->d_name, name) && !found++ && !join(path, entry->d_name)) found++;
  }
  closedir(folder);
  return found == 1;
}

static void put_folder(const char* path, char folder[PATH_SIZE]) {
  const int length = (int)(file_name(path) - path);
  (void)snprintf(folder, PATH_SIZE, "%.*s", length ? length : 1, length ? path : ".");
}

bool file_find(const char* origin, const char* typed, char found[PATH_SIZE]) {
  const char* home = typed[0] == '~' && typed[1] == '/' ? getenv("HOME") : NULL;
  char names[PATH_SIZE];
  if (snprintf(names, sizeof names, "%s%s", home ? home : "", typed + !!home) >= PATH_SIZE) {
    return false;
  }
  put_folder(*names == '/' ? "/" : origin, found);
  char* rest = names;
  for (const char* name = NULL; (name = strsep(&rest, "/\\"));) {
    if (*name && !enter(found, name)) return false;
  }
  return true;
}

bool file_find_beside(const char* path, const char* name, char found[PATH_SIZE]) {
  put_folder(path, found);
  return enter(found, name);
}

bool file_place_beside(const char* path, const char* name, char placed[PATH_SIZE]) {
  const int folder = *name == '/' ? 0 : (int)(file_name(path) - path);
  return snprintf(placed, PATH_SIZE, "%.*s%s", folder, path, name) < PATH_SIZE;
}

bool file_real_folder(const char* path, char folder[PATH_SIZE]) {
  char given[PATH_SIZE];
  put_folder(path, given);
  return realpath(given, folder) && join(folder, "");
}

bool files_are_side_by_side(const char* a, const char* b) {
  char folders[2][PATH_SIZE];
  return file_real_folder(a, folders[0]) && file_real_folder(b, folders[1]) &&
         !strcmp(folders[0], folders[1]);
}

bool file_as_typed(const char* origin, const char* path, char typed[PATH_SIZE]) {
  char from[PATH_SIZE];
  char to[PATH_SIZE];
  if (!file_real_folder(origin, from) || !file_real_folder(path, to)) return false;
  size_t shared = 0;
  for (size_t i = 1; from[i] && from[i] == to[i]; i++) shared = from[i] == '/' ? i + 1 : shared;
  size_t length = 0;
  for (const char* rest = from + shared; shared && *rest && length + 4 < PATH_SIZE; rest++) {
    if (*rest == '/') length += (size_t)sprintf(typed + length, "../");
  }
  return (size_t)snprintf(typed + length, PATH_SIZE - length, "%s%s", to + shared,
                          file_name(path)) < PATH_SIZE - length;
}

void file_follow_links(char path[PATH_SIZE]) {
  char target[PATH_MAX] = "";
  if (!realpath(path, target)) {
    const ssize_t length = readlink(path, target, sizeof target - 1);
    target[length > 0 ? length : 0] = '\0';
  }
  if (*target == '/') (void)snprintf(path, PATH_SIZE, "%s", target);
}

bool file_is_same(const char* a, const char* b) {
  struct stat first;
  struct stat second;
  if (stat(a, &first) || stat(b, &second)) return !strcmp(a, b);
  return S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}
