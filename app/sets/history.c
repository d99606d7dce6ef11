#include "app/sets/history.h"

#include <stdlib.h>
#include <string.h>

#include "app/rig/system/hash.h"
#include "base/file.h"
#include "base/text.h"
#include "host-test/complain.h"

enum { MOST_MAP_BYTES = 16 << 20 };

bool undo_prepare(Undo* undo, const char* old_text, const ListText* edited) {
  const MapFile* map = &edited->map;
  undo->text = strdup(old_text);
  if (!undo->text) return complain("out of memory");
  text_copy(undo->map.path, PATH_SIZE, map->path);
  undo->map_hash = hash_bytes(0, map->bytes, map->size);
  if (!*map->path || !file_is_there(map->path)) return true;
  FileBytes old;
  const char* cause = file_read(map->path, MOST_MAP_BYTES, &old);
  undo->map.bytes = (char*)old.bytes;
  undo->map.size = old.size;
  return !cause || complain("cannot read %s: %s", map->path, cause);
}

static bool is_map_as_written(const Undo* undo) {
  FileBytes now;
  file_read(undo->map.path, MOST_MAP_BYTES, &now);
  const bool is_same = hash_bytes(0, now.bytes, now.size) == undo->map_hash;
  free(now.bytes);
  return is_same;
}

bool undo_apply(const Undo* undo, ListText* text) {
  if (*undo->map.path && !is_map_as_written(undo)) {
    return complain("%s has been changed since, so that cannot be undone", undo->map.path);
  }
  free(text->text);
  text->text = strdup(undo->text);
  text->map = undo->map;
  if (undo->map.bytes && (text->map.bytes = malloc(undo->map.size + 1))) {
    memcpy(text->map.bytes, undo->map.bytes, undo->map.size);
  }
  return (text->text && !text->map.bytes == !undo->map.bytes) || complain("out of memory");
}

void undo_free(Undo* undo) {
  free(undo->text);
  free(undo->map.bytes);
}

void history_push(History* history, const Undo* undo) {
  if (history->count == MOST_UNDOS) {
    undo_free(history->at);
    memmove(history->at, history->at + 1, (size_t)--history->count * sizeof *undo);
  }
  history->at[history->count++] = *undo;
}

void history_cut(History* history, int count) {
  while (history->count > count) undo_free(&history->at[--history->count]);
}
