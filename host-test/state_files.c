#include "host-test/state_files.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "setlist/clip_files.h"
#include "system/file.h"
#include "system/safe_file.h"

enum { CHUNK_BYTES = 1 << 14 };

static bool copy(const char* from, const char* to, Error* error) {
  FILE* source = fopen(from, "rb");
  SafeFile target = {0};
  bool copied = source ? safe_file_open(&target, to, error)
                       : fail(error, "cannot read %s: %s", from, strerror(errno));
  char chunk[CHUNK_BYTES];
  for (size_t size = 0; copied && (size = fread(chunk, 1, CHUNK_BYTES, source)) > 0;) {
    if (fwrite(chunk, 1, size, target.file) < size) break;
  }
  if (copied && ferror(source)) copied = fail(error, "cannot read %s: %s", from, strerror(errno));
  if (source) (void)fclose(source);
  return safe_file_close(&target, copied && safe_file_flush(&target, error), error);
}

// A file's place in the folder. From the second try on, "song.mid" becomes "song-2.mid".
static void name_for(const char* folder, const char* stem_of, const char* ending, int try,
                     char path[PATH_SIZE]) {
  const char* stem = file_name(stem_of);
  const int length = (int)(file_ending(stem) - stem);
  char number[16] = "";
  if (try > 1) (void)snprintf(number, sizeof number, "-%d", try);
  (void)snprintf(path, PATH_SIZE, "%s/%.*s%s%s", folder, length, stem, number, ending);
}

// Another file of that name is left alone. An empty source needs the name to be free.
static bool has_room(const char* source, const char* path) {
  struct stat status;
  return lstat(path, &status) || files_have_same_bytes(source, path);
}

// The link of an older state gives way, once the copy is whole.
static bool put(const char* source, const char* path, Error* error) {
  struct stat status;
  if (lstat(path, &status)) return copy(source, path, error);
  char whole[PATH_SIZE + 8];
  (void)snprintf(whole, sizeof whole, "%s.copy", path);
  return !S_ISLNK(status.st_mode) ||
         (copy(source, whole, error) &&
          (!rename(whole, path) || fail(error, "cannot write %s: %s", path, strerror(errno))));
}

static bool pack(StateFiles* files, const char* clip, char path[PATH_SIZE], Error* error) {
  const char* folder = files->folder;
  const bool audio = file_kind(clip) == FILE_AUDIO;
  char* companion = files->midi_from;
  char* companion_path = files->midi_to;
  if (!audio || !file_find_companion(clip, companion)) *companion = '\0';
  for (int try = 1;; try++) {
    name_for(folder, clip, file_ending(clip), try, path);
    name_for(folder, clip, *companion ? file_ending(companion) : ".mid", try, companion_path);
    if (has_room(clip, path) && (!audio || has_room(companion, companion_path))) break;
  }
  return put(clip, path, error) && (!*companion || put(companion, companion_path, error));
}

static char* abstract_path(LV2_State_Map_Path_Handle handle, const char* absolute) {
  StateFiles* files = handle;
  char path[PATH_SIZE];
  const size_t inside = realpath(files->folder, path) ? strlen(path) : 0;
  if (inside && !strncmp(absolute, path, inside) && absolute[inside] == '/') {
    return strdup(absolute + inside + 1);
  }
  if (access(absolute, R_OK) || file_kind(absolute) == FILE_TEXT) return strdup(absolute);
  if (file_is_same(absolute, files->midi_from)) return strdup(file_name(files->midi_to));
  const bool packed = pack(files, absolute, path, &files->error);
  return strdup(packed ? file_name(path) : absolute);
}

static char* absolute_path(LV2_State_Map_Path_Handle handle, const char* abstract) {
  const StateFiles* files = handle;
  char* path = NULL;
  if (*abstract == '/') return strdup(abstract);
  return asprintf(&path, "%s/%s", files->folder, abstract) < 0 ? NULL : path;
}

LV2_State_Map_Path state_files_map_path(StateFiles* files) {
  return (LV2_State_Map_Path){files, abstract_path, absolute_path};
}
