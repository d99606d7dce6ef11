#include "app/sets/gig_export.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "app/edit/list_paths.h"
#include "app/import/tracks_folder.h"
#include "app/library/whole_list.h"
#include "app/sets/drops.h"
#include "base/hash.h"
#include "base/text.h"
#include "setlist/clip_files.h"

enum { COPIED_AT_ONCE = 1 << 18 };

typedef struct {
  GigExport* gig;
  const char* list_path;
} Gathering;

// Files that lie side by side stay so, since a tempo map is found beside its recording.
static bool name_in_zip(const char* list_path, const char* path, char name[PATH_SIZE],
                        Error* error) {
  if (file_as_typed(list_path, path, name) &&
      !strncmp(name, TRACKS_FOLDER "/", sizeof TRACKS_FOLDER) &&
      drop_check_name(name, &(Error){0})) {
    return true;
  }
  char folder[PATH_SIZE] = "";
  file_real_folder(path, folder);
  const unsigned number = (unsigned)hash_bytes(0, folder, strlen(folder));
  (void)snprintf(name, PATH_SIZE, TRACKS_FOLDER "/%08x/%s%s", number, file_name(path),
                 set_list_has_ending(path) ? ".cho" : "");  // which can only be lyrics
  return drop_check_name(name, error);
}

static bool add_file(const Gathering* gathering, const char* path, char name[PATH_SIZE],
                     Error* error) {
  GigExport* gig = gathering->gig;
  if (!name_in_zip(gathering->list_path, path, name, error)) return false;
  for (int i = 0; i < gig->names.count; i++) {
    if (!strcmp(gig->names.at[i], name)) return true;
  }
  if (gig->names.count == MOST_DROPPED_FILES) {
    return fail_as(error, FAILED_TOO_LARGE, "a gig's zip can have up to %d files",
                   MOST_DROPPED_FILES);
  }
  return (paths_add(&gig->paths, path) && paths_add(&gig->names, name)) || fail_for_memory(error);
}

static bool gather(void* gathering, const char* path, char typed[PATH_SIZE], Error* error) {
  char companion[PATH_SIZE];
  const bool has_one = file_kind(path) == FILE_AUDIO && file_find_companion(path, companion);
  return (!has_one || add_file(gathering, companion, typed, error)) &&
         add_file(gathering, path, typed, error);
}

bool gig_export_begin(GigExport* gig, const char* list_path, Error* error) {
  ListText text = {0};
  char* bytes = NULL;
  const bool is_begun =
      list_text_read(&text, list_path, error) && whole_list_make(&text, error) &&
      list_paths_change(&text, gather, &(Gathering){gig, list_path}, error) &&
      (bytes = list_text_as_saved(&text, error)) && (gig->zip = zip_writer_new(error)) &&
      zip_begin_file(gig->zip, file_name(list_path), (int64_t)strlen(bytes), error) &&
      zip_write(gig->zip, bytes, strlen(bytes), error);
  free(bytes);
  list_text_free(&text);
  return is_begun;
}

static void close_file(GigExport* gig) {
  if (gig->file) (void)fclose(gig->file);
  gig->file = NULL;
}

static bool open_next(GigExport* gig, Error* error) {
  const char* path = gig->paths.at[gig->next];
  int descriptor = -1;
  close_file(gig);
  const char* cause = file_open(path, &descriptor);
  if (cause || !(gig->file = fdopen(descriptor, "rb"))) {
    return fail(error, "cannot read %.200s: %s", path, cause ? cause : strerror(errno));
  }
  gig->left = (int64_t)file_size(descriptor);
  return zip_begin_file(gig->zip, gig->names.at[gig->next++], gig->left, error);
}

static bool copy_some(GigExport* gig, Error* error) {
  const size_t size = gig->left < COPIED_AT_ONCE ? (size_t)gig->left : COPIED_AT_ONCE;
  char* bytes = malloc(size);
  if (!bytes) return fail_for_memory(error);
  const bool is_copied =
      fread(bytes, 1, size, gig->file) == size
          ? zip_write(gig->zip, bytes, size, error)
          : fail(error, "cannot read all of %.200s", gig->paths.at[gig->next - 1]);
  free(bytes);
  gig->left -= (int64_t)size;
  return is_copied;
}

bool gig_export_next(GigExport* gig, FileBytes* piece, Error* error) {
  gig->is_whole = !gig->left && gig->next == gig->paths.count;
  const bool is_good = gig->is_whole ? zip_finish(gig->zip, error)
                       : gig->left   ? copy_some(gig, error)
                                     : open_next(gig, error);
  *piece = zip_take(gig->zip);
  return is_good;
}

void gig_export_end(GigExport* gig) {
  close_file(gig);
  zip_writer_free(gig->zip);
  paths_free(&gig->paths);
  paths_free(&gig->names);
}
