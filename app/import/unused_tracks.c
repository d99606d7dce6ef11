#include "app/import/unused_tracks.h"

#include <string.h>
#include <unistd.h>

#include "app/grouping/known_files.h"
#include "app/import/tracks_folder.h"
#include "app/library/library_edit.h"
#include "app/library/list_files.h"
#include "app/system/disk.h"
#include "setlist/clip_files.h"
#include "system/file.h"

static bool add_list(KnownFiles* known, const ListText* open, const char* path, Error* error) {
  ListText text = {0};
  bool is_read = list_text_read_alone(&text, path, AS_LIBRARY, error);
  if (!is_read) {
    list_text_free(&text);
    is_read = list_text_read_alone(&text, path, AS_LIST, error);
  }
  if (is_read && *text.list.library && !library_is_shared(open, &text)) {
    list_text_free(&text);
    is_read = list_text_read(&text, path, error);
  }
  const bool done = is_read ? known_files_read(known, &text, error)
                            : !text.text ||
                                  (!strstr(text.text, TRACKS_FOLDER "/") && !*text.list.library) ||
                                  fail_as(error, FAILED_CONFLICT,
                                          "%s cannot be read, so its tracks are not known: %s",
                                          file_name(path), error->text);
  list_text_free(&text);
  return done;
}

static bool add_file(UnusedTracks* unused, const char* path) {
  int descriptor = -1;
  if (file_open(path, &descriptor)) return true;
  unused->bytes += file_size(descriptor);
  close(descriptor);
  return paths_add(&unused->paths, path);
}

// NOLINTNEXTLINE(misc-no-recursion): it follows no link
static bool search(const char* folder, const KnownFiles* known, UnusedTracks* unused) {
  Paths inside = {0};
  bool done = true;
  folder_list(folder, &inside);
  for (int i = 0; done && i < inside.count; i++) {
    const char* path = inside.at[i];
    if (disk_is_link(path)) continue;
    done = file_is_folder(path) ? search(path, known, unused)
                                : file_kind_by_name(path) != FILE_AUDIO ||
                                      known_files_find(known, path) || add_file(unused, path);
  }
  paths_free(&inside);
  return done;
}

bool unused_tracks_find(const ListText* text, UnusedTracks* unused, Error* error) {
  char folder[PATH_SIZE];
  Paths files = {0};
  KnownFiles known = {0};
  if (file_real_folder(text->path, folder)) folder_list(folder, &files);
  bool done = known_files_read(&known, text, error);
  for (int i = 0; done && i < files.count; i++) {
    done = !set_list_has_ending(files.at[i]) || add_list(&known, text, files.at[i], error);
  }
  done = done && path_beside(text->path, TRACKS_FOLDER, folder, error) &&
         (disk_is_link(folder) || search(folder, &known, unused) || fail_for_memory(error));
  paths_free(&files);
  known_files_free(&known);
  return done;
}
