#include "system/folder.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "system/path.h"

bool paths_add(Paths* paths, const char* path) {
  char** at = realloc((void*)paths->at, (size_t)(paths->count + 1) * sizeof *at);
  if (!at) return false;
  paths->at = at;
  at[paths->count] = strdup(path);
  return at[paths->count] && ++paths->count;
}

void paths_free(Paths* paths) {
  for (int i = 0; i < paths->count; i++) free(paths->at[i]);
  free((void*)paths->at);
  *paths = (Paths){0};
}

static int is_shown(const struct dirent* entry) { return entry->d_name[0] != '.'; }

int paths_compare(const char* first, const char* second) {
  const char* a = first;
  const char* b = second;
  while (*a && *b) {
    if (is_digit(*a) && is_digit(*b)) {
      const unsigned long long x = strtoull(a, (char**)&a, 10);
      const unsigned long long y = strtoull(b, (char**)&b, 10);
      if (x != y) return x < y ? -1 : 1;
    } else if (strncasecmp(a, b, 1) != 0) {
      return strncasecmp(a, b, 1);
    } else {
      a++, b++;
    }
  }
  return *a || *b ? strcmp(a, b) : strcmp(first, second);
}

static int by_name(const struct dirent** a, const struct dirent** b) {
  return paths_compare((*a)->d_name, (*b)->d_name);
}

const char* folder_list(const char* folder, Paths* paths) {
  struct dirent** entries = NULL;
  const int count = scandir(folder, &entries, is_shown, by_name);
  if (count < 0) return strerror(errno);
  const char* slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
  bool listed = true;
  for (int i = 0; i < count; i++) {
    char path[PATH_SIZE];
    (void)snprintf(path, sizeof path, "%s%s%s", folder, slash, entries[i]->d_name);
    listed = listed && paths_add(paths, path);
    free(entries[i]);
  }
  free((void*)entries);
  return listed ? NULL : "out of memory";
}
