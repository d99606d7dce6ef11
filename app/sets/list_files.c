#include "app/sets/list_files.h"

#include <stdio.h>
#include <string.h>

#include "app/edit/list_text.h"
#include "app/edit/quoting.h"
#include "app/system/disk.h"
#include "base/text.h"

enum { LONGEST_NAME = 240 };

bool path_beside(const char* file, const char* name, char path[PATH_SIZE]) {
  char folder[PATH_SIZE];
  (void)snprintf(folder, sizeof folder, "%.*s", (int)(file_name(file) - file), file);
  return disk_join(path, folder, name);
}

bool is_plain_name(const char* name) {
  char flat[LONGEST_NAME + 1];
  text_copy(flat, sizeof flat, name);
  quoting_flatten(flat);
  return *name && *name != '.' && !strpbrk(name, "/\\") && !strcmp(flat, name);
}

static bool is_list(const char* path) {
  ListText text = {0};
  const bool is_read = is_among(file_ending(path), (const char*[]){".txt", ".ini", NULL}) &&
                       disk_stamp(path) && list_text_read(&text, path, &(LoadError){0});
  const bool has_song_or_key = is_read && (text.list.count || text.defaults.key_lines[KEY_THEN]);
  list_text_free(&text);
  return has_song_or_key;
}

void list_files_find(const char* beside, Paths* lists) {
  char folder[PATH_SIZE];
  Paths files = {0};
  if (path_beside(beside, "", folder)) folder_list(folder, &files);
  for (int i = 0; i < files.count; i++) {
    int known = 0;
    while (known < lists->count && !file_is_same(lists->at[known], files.at[i])) known++;
    if (known == lists->count && is_list(files.at[i])) paths_add(lists, files.at[i]);
  }
  paths_free(&files);
}

Outcome list_files_make(const char* beside, const char* name, bool is_copy, char path[PATH_SIZE]) {
  char file[LONGEST_NAME + sizeof ".txt"];
  if (!is_plain_name(name)) {
    return REFUSE(OUTCOME_WRONG, "a list needs a name that has no slash, and no dot at its start");
  }
  (void)snprintf(file, sizeof file, "%s.txt", name);
  if (!path_beside(beside, file, path)) return OUTCOME_WRONG;
  if (file_is_there(path) || disk_is_link(path)) {
    return REFUSE(OUTCOME_CONFLICT, "there is already a file called %s", file);
  }
  ListText text = {0};
  LoadError error;
  Outcome outcome = list_text_read(&text, is_copy ? beside : path, &error)
                        ? OUTCOME_DONE
                        : REFUSE(OUTCOME_CONFLICT, "%s: %s", file_name(beside), error.text);
  text_copy(text.path, PATH_SIZE, path);
  if (outcome == OUTCOME_DONE && !(disk_make_folder_of(path) && list_text_write(&text))) {
    outcome = OUTCOME_UNWRITTEN;
  }
  list_text_free(&text);
  return outcome;
}
