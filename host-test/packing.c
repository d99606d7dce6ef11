#include "packing.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "complain.h"
#include "safe_file.h"

enum { CHUNK_BYTES = 1 << 14 };

static bool has_same_bytes(FILE* source, const char* path) {
  FILE* other = fopen(path, "rb");
  bool same = other != NULL;
  char ours[CHUNK_BYTES];
  char theirs[CHUNK_BYTES];
  rewind(source);
  for (size_t size = CHUNK_BYTES; same && size == CHUNK_BYTES;) {
    size = fread(ours, 1, CHUNK_BYTES, source);
    same = fread(theirs, 1, CHUNK_BYTES, other) == size && !memcmp(ours, theirs, size);
  }
  if (other) (void)fclose(other);
  return same;
}

static bool copy(FILE* source, const char* source_name, const char* path) {
  SafeFile target;
  if (!safe_file_open(&target, path)) return false;
  char chunk[CHUNK_BYTES];
  rewind(source);
  for (size_t size = 0; (size = fread(chunk, 1, CHUNK_BYTES, source)) > 0;) {
    if (fwrite(chunk, 1, size, target.file) < size) break;
  }
  const bool read = !ferror(source) || complain("cannot read %s: %s", source_name, strerror(errno));
  return safe_file_close(&target, read && safe_file_flush(&target));
}

// Another file of the same name is left alone: "song.mid" then becomes "song-2.mid".
static bool pack(const char* folder, FILE* source, const char* source_name, char path[PATH_MAX]) {
  const char* name = basename(source_name);
  const char* dot = strrchr(name, '.');
  const int stem = (int)(dot ? (size_t)(dot - name) : strlen(name));
  (void)snprintf(path, PATH_MAX, "%s/%s", folder, name);
  struct stat status;
  for (int n = 2; !lstat(path, &status); n++) {
    const bool same = has_same_bytes(source, path);
    if (same && !S_ISLNK(status.st_mode)) return true;
    if (same) {  // the link of an older state gives way, once the copy is whole
      char whole[PATH_MAX + 8];
      (void)snprintf(whole, sizeof whole, "%s.copy", path);
      return copy(source, source_name, whole) &&
             (!rename(whole, path) || complain("cannot write %s: %s", path, strerror(errno)));
    }
    (void)snprintf(path, PATH_MAX, "%s/%.*s-%d%s", folder, stem, name, n, name + stem);
  }
  return copy(source, source_name, path);
}

static char* abstract_path(LV2_State_Map_Path_Handle handle, const char* absolute) {
  Packing* packing = handle;
  FILE* source = fopen(absolute, "rb");
  if (!source) return strdup(absolute);
  char path[PATH_MAX];
  const bool packed = pack(packing->folder, source, absolute, path);
  (void)fclose(source);
  packing->failed |= !packed;
  return strdup(packed ? basename(path) : absolute);
}

static char* absolute_path(LV2_State_Map_Path_Handle handle, const char* abstract) {
  const Packing* packing = handle;
  char* path = NULL;
  if (*abstract == '/') return strdup(abstract);
  return asprintf(&path, "%s/%s", packing->folder, abstract) < 0 ? NULL : path;
}

LV2_State_Map_Path packing_map_path(Packing* packing) {
  return (LV2_State_Map_Path){packing, abstract_path, absolute_path};
}
