#include "app/library/list_files.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/edit/history.h"
#include "app/edit/quoting.h"
#include "app/edit/transaction.h"
#include "app/system/disk.h"
#include "base/text.h"
#include "setlist/library.h"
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
  return *name && *name != '.' && !strpbrk(name, "/\\") && texts_look_alike(flat, name) &&
         strlen(name) <= LONGEST_NAME;
}

// Each file is read once. One that is too large for a list is a library, if it is anything.
static void survey(const char* beside, Paths* lists, Paths* libraries) {
  char path[PATH_SIZE];
  Paths files = {0};
  if (file_real_folder(beside, path) && file_place_beside(beside, "", path)) {
    folder_list(*path ? path : "./", &files);
  }
  for (int i = 0; i < files.count; i++) {
    const char* file = files.at[i];
    if (!set_list_has_ending(file) || !file_stamp(file)) continue;
    ListText text = {0};
    const SetList* list = &text.list;
    const bool is_read = list_text_read_alone(&text, file, AS_LIST, &(Error){0});
    if (text.text && strstr(text.text, LIBRARY_MARK) && (list->is_library || !is_read)) {
      paths_add(libraries, file);
    } else if (is_read && (list->count || *list->library || text.defaults.key_lines[KEY_THEN])) {
      paths_add(lists, file);
      if (*list->library && library_find(file, list, path, &(Error){0})) paths_add(libraries, path);
    }
    list_text_free(&text);
  }
  paths_free(&files);
}

static bool is_among_files(const char* path, const Paths* files) {
  for (int i = 0; i < files->count; i++) {
    if (file_is_same(files->at[i], path)) return true;
  }
  return false;
}

void list_files_find(const char* beside, Paths* lists) {
  Paths found = {0};
  Paths libraries = {0};
  survey(beside, &found, &libraries);
  for (int i = 0; i < found.count; i++) {
    const char* path = found.at[i];
    if (!is_among_files(path, lists) && !is_among_files(path, &libraries)) paths_add(lists, path);
  }
  paths_free(&found);
  paths_free(&libraries);
}

bool list_files_visit_others(const ListText* text, ListVisitor visit, void* context,
                             FileChanges* changes, Error* error) {
  Paths lists = {0};
  list_files_find(text->path, &lists);
  bool done = true;
  for (int i = 0; done && i < lists.count; i++) {
    ListText other = {0};
    done = file_is_same(lists.at[i], text->path) ||
           !list_text_read_alone(&other, lists.at[i], AS_LIST, &(Error){0}) ||
           (visit(context, &other, error) &&
            (!changes || list_text_add_changed(&other, changes, error)));
    list_text_free(&other);
  }
  paths_free(&lists);
  return done;
}

static bool is_free(const char* path) { return !file_is_there(path) && !disk_is_link(path); }

void list_files_name_library(const char* beside, char path[PATH_SIZE]) {
  Paths lists = {0};
  Paths libraries = {0};
  survey(beside, &lists, &libraries);
  int found = 0;
  while (found < libraries.count && !files_are_side_by_side(beside, libraries.at[found])) found++;
  if (found < libraries.count) text_copy(path, PATH_SIZE, libraries.at[found]);
  for (int number = 1; found == libraries.count; number++) {
    char name[NAME_SIZE];
    (void)snprintf(name, sizeof name, number == 1 ? "songs.txt" : "songs %d.txt", number);
    if (!file_place_beside(beside, name, path) || (is_free(path) && strcmp(path, beside) != 0)) {
      break;
    }
  }
  paths_free(&lists);
  paths_free(&libraries);
}

bool list_files_name(const char* beside, const char* name, char path[PATH_SIZE], Error* error) {
  char file[LONGEST_NAME + sizeof ".txt"];
  if (!is_plain_name(name)) {
    return fail(error, "a list needs a name that has no slash, and no dot at its start");
  }
  (void)snprintf(file, sizeof file, "%s.txt", name);
  return path_beside(beside, file, path, error) &&
         (is_free(path) ||
          fail_as(error, FAILED_CONFLICT, "there is already a file called %s", file));
}

bool list_files_rename(const char* path, const char* to, Error* error) {
  Lock lock = {0};
  const bool is_renamed =
      file_commit_lock(path, LONGEST_EDIT_S, &lock, error) &&
      (!rename(path, to) ||
       fail_as(error, FAILED_UNWRITTEN, "cannot move %s: %s", file_name(path), strerror(errno)));
  if (is_renamed) history_move(path, to);
  safe_file_sync_folder(to);
  lock_release(&lock);
  return is_renamed;
}

bool list_files_delete(const char* path, Error* error) {
  char hidden[PATH_SIZE];
  file_commit_name(path, ".deleted", hidden);
  return list_files_rename(path, hidden, error);
}
