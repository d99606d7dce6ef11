#include "app/import/track_zips.h"

#include <stdio.h>
#include <string.h>

#include "app/import/zip.h"
#include "app/library/list_files.h"
#include "app/system/disk.h"
#include "base/text.h"
#include "setlist/clip_files.h"

enum { SPARE_BYTES = 1 << 20, GIBIBYTE = 1 << 30 };

// The limits are for a zip and all those in it together.
typedef struct {
  int files;
  int64_t bytes;
  Log log;
} Allowance;

typedef struct {
  Allowance* allowance;
  const char *zip, *folder;
  int depth;  // of zips in zips, from 1
  Paths inner;
} Unpacking;

bool is_zip_name(const char* path) { return !strcasecmp(file_ending(path), ".zip"); }

// As a desktop leaves them.
static bool is_hidden(const char* name) {
  return strstr(name, "__MACOSX/") || (*file_name(name) == '.' && !strstr(name, "..")) ||
         is_among(file_name(name), (const char*[]){"Thumbs.db", "desktop.ini", NULL});
}

// Returns NULL if there is none.
static const char* fault_of(const Unpacking* unpacking, const char* name, int64_t size) {
  char copy[PATH_SIZE];
  text_copy(copy, sizeof copy, name);
  int depth = 1;
  for (char* rest = copy; rest; depth++) {
    if (!is_plain_name(strsep(&rest, "/"))) return "its name is hidden, or leads out of the zip";
  }
  if (depth > DEEPEST_DROP) return "it is in too many folders";
  if (is_zip_name(name) && unpacking->depth == DEEPEST_ZIP) return "it is in too many zips";
  if (!is_zip_name(name) && !file_is_lyrics(name) && file_kind_by_name(name) == FILE_TEXT) {
    return "it is neither audio nor MIDI";
  }
  return size > LARGEST_TRACK_BYTES ? "it is larger than the limit of 2 GiB" : NULL;
}

static bool place(void* context, const char* stated, int64_t size, char* path, Error* error) {
  Unpacking* unpacking = context;
  Allowance* allowance = unpacking->allowance;
  char name[SHORT_PATH_SIZE];
  text_import(name, sizeof name, stated + (strncmp(stated, "./", 2) ? 0 : 2), PATH_SIZE);
  for (char* at = name; (at = strchr(at, '\\'));) *at = '/';
  if (is_hidden(name)) return true;
  if (++allowance->files > MOST_DROPPED_FILES) {
    return fail(error, "it has over %d files", MOST_DROPPED_FILES);
  }
  const char* fault = fault_of(unpacking, name, size);
  if (fault) {
    log_write(allowance->log, LOG_WARNING, "%s, in %s, is left out: %s", name,
              file_name(unpacking->zip), fault);
    return true;
  }
  if ((allowance->bytes += size) > LARGEST_PACK_BYTES) {
    return fail(error, "it holds over %d GiB", (int)(LARGEST_PACK_BYTES / GIBIBYTE));
  }
  if ((uint64_t)size + SPARE_BYTES > disk_free_bytes(unpacking->folder)) {
    return fail(error, "the disk is full");
  }
  return disk_join(path, unpacking->folder, name, error) &&
         (!is_zip_name(name) || paths_add(&unpacking->inner, path) || fail_for_memory(error));
}

// With a slash at its end.
static bool make_folder(const char* zip, const char* within, char folder[PATH_SIZE], Error* error) {
  const char* name = file_name(zip);
  const int length = (int)(file_ending(name) - name);
  for (int number = 1; number == 1 || file_is_there(folder); number++) {
    char numbered[SHORT_PATH_SIZE];
    (void)snprintf(numbered, sizeof numbered, number == 1 ? "%.*s" : "%.*s %d", length, name,
                   number);
    if (!disk_join(folder, within, is_plain_name(numbered) || number > 1 ? numbered : "zip",
                   error)) {
      return false;
    }
  }
  return disk_join(folder, folder, "", error) && disk_make_folder_of(folder, error);
}

// NOLINTNEXTLINE(misc-no-recursion): no deeper than DEEPEST_ZIP
static bool open_zip(const char* zip, const char* within, int depth, Allowance* allowance) {
  char folder[PATH_SIZE];
  Error error;
  Unpacking unpacking = {allowance, zip, folder, depth, {0}};
  const bool has_folder = make_folder(zip, within, folder, &error);
  const bool is_open = has_folder && zip_unpack(zip, place, &unpacking, &error);
  for (int i = 0; is_open && i < unpacking.inner.count; i++) {
    char beside[PATH_SIZE];
    file_place_beside(unpacking.inner.at[i], "", beside);
    open_zip(unpacking.inner.at[i], beside, depth + 1, allowance);
    disk_remove(unpacking.inner.at[i]);
  }
  paths_free(&unpacking.inner);
  if (!is_open) log_write(allowance->log, LOG_ERROR, "%s: %s", file_name(zip), error.text);
  if (!is_open && has_folder) disk_remove(folder);
  return is_open;
}

bool track_zip_open(const char* zip, const char* folder, Log log) {
  return open_zip(zip, folder, 1, &(Allowance){.log = log});
}

// NOLINTNEXTLINE(misc-no-recursion): a drop has no links, and is no deeper than DEEPEST_DROP
void track_zips_open_all(const char* folder, Log log) {
  Paths inside = {0};
  folder_list(folder, &inside);
  for (int i = 0; i < inside.count; i++) {
    if (file_is_folder(inside.at[i])) {
      track_zips_open_all(inside.at[i], log);
    } else if (is_zip_name(inside.at[i])) {
      track_zip_open(inside.at[i], folder, log);
      disk_remove(inside.at[i]);
    }
  }
  paths_free(&inside);
}
