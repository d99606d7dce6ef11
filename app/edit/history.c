#include "app/edit/history.h"

#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "base/text.h"
#include "host-test/complain.h"
#include "system/file.h"

enum { MOST_FILE_BYTES = 16 << 20 };

static bool keep_file(Undo* undo, int kind, const ListFile* written) {
  ListFile* kept = &undo->files[kind];
  text_copy(kept->path, PATH_SIZE, written->path);
  undo->hashes[kind] = hash_bytes(0, written->bytes, written->size);
  if (!*written->path || !file_is_there(written->path)) return true;
  FileBytes old;
  const char* cause = file_read(written->path, MOST_FILE_BYTES, &old);
  kept->bytes = (char*)old.bytes;
  kept->size = old.size;
  return !cause || complain("cannot read %s: %s", written->path, cause);
}

bool undo_prepare(Undo* undo, const char* old_text, const ListText* edited) {
  undo->text = strdup(old_text);
  bool kept = undo->text || complain("out of memory");
  for (int i = 0; kept && i < LIST_FILES; i++) kept = keep_file(undo, i, &edited->files[i]);
  return kept;
}

static bool is_as_written(const char* path, uint64_t hash) {
  FileBytes now;
  file_read(path, MOST_FILE_BYTES, &now);
  const bool is_same = hash_bytes(0, now.bytes, now.size) == hash;
  free(now.bytes);
  return is_same;
}

static bool put_back(const ListFile* kept, uint64_t hash, ListFile* file) {
  if (*kept->path && !is_as_written(kept->path, hash)) {
    return complain("%s has been changed since, so that cannot be undone", kept->path);
  }
  *file = *kept;
  if (!kept->bytes) return true;
  file->bytes = malloc(kept->size + 1);
  if (file->bytes) memcpy(file->bytes, kept->bytes, kept->size);
  return file->bytes || complain("out of memory");
}

bool undo_apply(const Undo* undo, ListText* text) {
  for (int i = 0; i < LIST_FILES; i++) {
    if (!put_back(&undo->files[i], undo->hashes[i], &text->files[i])) return false;
  }
  free(text->text);
  text->text = strdup(undo->text);
  return text->text || complain("out of memory");
}

void undo_free(Undo* undo) {
  free(undo->text);
  for (int i = 0; i < LIST_FILES; i++) free(undo->files[i].bytes);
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
