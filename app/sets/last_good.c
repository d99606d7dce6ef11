#include "app/sets/last_good.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/library/whole_list.h"
#include "app/system/disk.h"
#include "base/hash.h"
#include "base/text.h"
#include "system/safe_file.h"

void last_good_path(const char* folder, const char* list, char path[SHORT_PATH_SIZE]) {
  const uint64_t name = hash_bytes(0, list, strlen(list));
  if (snprintf(path, SHORT_PATH_SIZE, "%s/%016" PRIx64 ".txt", folder, name) >= SHORT_PATH_SIZE) {
    *path = '\0';
  }
}

static bool holds(const char* path, const char* text) {
  char* kept = set_list_text(path, AS_LIST, &(Error){0});
  const bool is_same = kept && !strcmp(kept, text);
  free(kept);
  return is_same;
}

void last_good_write(const char* path, const ListText* text) {
  Error error;
  if (!*path) return;
  char* whole = text->list.count ? whole_list_text(text, &error) : NULL;
  const bool is_kept =
      whole && (holds(path, whole) || (disk_make_folder_of(path, &error) &&
                                       safe_file_write(path, whole, strlen(whole), &error)));
  if (!is_kept) (void)remove(path);
  free(whole);
}

void last_good_read(const char* path, ListText* text) {
  ListText copy = {0};
  if (file_is_there(path) && list_text_read(&copy, path, &(Error){0})) {
    text_copy(copy.path, PATH_SIZE, text->path);
    *text = copy;
  } else {
    list_text_free(&copy);
  }
}
