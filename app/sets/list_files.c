#include "app/sets/list_files.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/edit/list_text.h"
#include "app/edit/quoting.h"
#include "app/system/disk.h"
#include "base/text.h"
#include "system/file.h"
#include "system/safe_file.h"

enum { LONGEST_NAME = 240 };

bool path_beside(const char* file, const char* name, char path[PATH_SIZE], Error* error) {
  return file_place_beside(file, name, path) || fail(error, "the path of %.100s is too long", name);
}

bool is_plain_name(const char* name) {
  char flat[LONGEST_NAME + 1];
  text_copy(flat, sizeof flat, name);
  quoting_flatten(flat);
  return *name && *name != '.' && !strpbrk(name, "/\\") && !strcmp(flat, name);
}

bool list_files_have_ending(const char* path) {
  return is_among(file_ending(path), (const char*[]){".txt", ".ini", NULL});
}

static bool is_list(const char* path) {
  ListText text = {0};
  const bool is_read =
      list_files_have_ending(path) && file_stamp(path) && list_text_read(&text, path, &(Error){0});
  const bool has_song_or_key = is_read && (text.list.count || text.defaults.key_lines[KEY_THEN]);
  list_text_free(&text);
  return has_song_or_key;
}

void list_files_find(const char* beside, Paths* lists) {
  char folder[PATH_SIZE];
  Paths files = {0};
  if (file_place_beside(beside, "", folder)) folder_list(folder, &files);
  for (int i = 0; i < files.count; i++) {
    int known = 0;
    while (known < lists->count && !file_is_same(lists->at[known], files.at[i])) known++;
    if (known == lists->count && is_list(files.at[i])) paths_add(lists, files.at[i]);
  }
  paths_free(&files);
}

bool list_files_make(const char* beside, const char* name, bool is_copy, char path[PATH_SIZE],
                     Error* error) {
  char file[LONGEST_NAME + sizeof ".txt"];
  if (!is_plain_name(name)) {
    return fail(error, "a list needs a name that has no slash, and no dot at its start");
  }
  (void)snprintf(file, sizeof file, "%s.txt", name);
  if (!path_beside(beside, file, path, error)) return false;
  if (file_is_there(path) || disk_is_link(path)) {
    return fail_as(error, FAILED_CONFLICT, "there is already a file called %s", file);
  }
  ListText text = {0};
  char* bytes = NULL;
  const bool made = (list_text_read(&text, is_copy ? beside : path, error) ||
                     fail_as(error, FAILED_CONFLICT, "%s: %s", file_name(beside), error->text)) &&
                    (bytes = list_text_as_saved(&text, error)) &&
                    disk_make_folder_of(path, error) &&
                    safe_file_write(path, bytes, strlen(bytes), error);
  free(bytes);
  list_text_free(&text);
  return made;
}
