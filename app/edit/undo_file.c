// It is a run of records: the label, the old text, and each old file. A record is a line with a
// hash of what took its place, its size or -1, and any path from the list's folder; and then its
// bytes.
#include "app/edit/undo_file.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "base/text.h"
#include "host-test/complain.h"
#include "host-test/safe_file.h"

enum { MOST_RECORD_BYTES = 16 << 20, RECORD_LINE_SIZE = PATH_SIZE + 64 };

static void name_beside(const ListText* text, const char* before, const char* name,
                        const char* after, char path[PATH_SIZE]) {
  const int folder = *name == '/' ? 0 : (int)(file_name(text->path) - text->path);
  (void)snprintf(path, PATH_SIZE, "%.*s%s%.3000s%s", folder, text->path, before, name, after);
}

static void name_undo_file(const ListText* text, char path[PATH_SIZE]) {
  name_beside(text, ".", file_name(text->path), ".undo", path);
}

static uint64_t hash_text(const ListText* text) {
  return hash_bytes(0, text->text, strlen(text->text));
}

static void put_record(FILE* file, uint64_t hash, const char* name, const char* bytes,
                       size_t size) {
  (void)fprintf(file, "%" PRIx64 " %ld %s\n", hash, bytes ? (long)size : -1, name);
  if (bytes) (void)fwrite(bytes, 1, size, file);
}

bool undo_file_write(ListText* edited, const Undo* undo) {
  char path[PATH_SIZE];
  SafeFile safe = {0};
  name_undo_file(edited, path);
  if (!safe_file_open(&safe, path)) return false;
  put_record(safe.file, hash_text(edited), undo->label, undo->text, strlen(undo->text));
  for (int i = 0; i < LIST_FILES; i++) {
    const ListFile* old = &undo->files[i];
    char typed[PATH_SIZE] = "";
    if (*old->path) file_as_typed(edited->path, old->path, typed);
    put_record(safe.file, undo->hashes[i], typed, old->bytes, old->size);
  }
  return safe_file_close(&safe, safe_file_flush(&safe) && list_text_write(edited));
}

// Its bytes end with a zero.
static bool take_record(FILE* file, uint64_t* hash, ListFile* record) {
  char line[RECORD_LINE_SIZE];
  char* rest = fgets(line, sizeof line, file);
  if (!rest) return false;
  *hash = strtoull(rest, &rest, 16);
  const long size = strtol(rest, &rest, 10);
  if (*rest++ != ' ' || size > MOST_RECORD_BYTES) return false;
  rest[strcspn(rest, "\n")] = '\0';
  text_copy(record->path, PATH_SIZE, rest);
  if (size < 0) return true;
  record->size = (size_t)size;
  record->bytes = calloc(record->size + 1, 1);
  return record->bytes && fread(record->bytes, 1, record->size, file) == record->size;
}

static bool take_records(FILE* file, const ListText* text, Undo* undo, uint64_t* hash) {
  ListFile list = {0};
  bool read = take_record(file, hash, &list) && list.bytes;
  undo->text = list.bytes;
  text_copy(undo->label, LABEL_SIZE, list.path);
  for (int i = 0; read && i < LIST_FILES; i++) {
    read = take_record(file, &undo->hashes[i], &undo->files[i]);
    text_copy(list.path, PATH_SIZE, undo->files[i].path);
    if (*list.path) name_beside(text, "", list.path, "", undo->files[i].path);
  }
  return read;
}

bool undo_file_read(const ListText* text, Undo* undo) {
  char path[PATH_SIZE];
  name_undo_file(text, path);
  FILE* file = fopen(path, "rb");
  if (!file) return complain("there is nothing to undo in %s", text->path);
  uint64_t hash = 0;
  const bool read = take_records(file, text, undo, &hash);
  (void)fclose(file);
  if (!read) return complain("%s is damaged, so nothing can be undone", path);
  return hash == hash_text(text) ||
         complain("%s has been changed since %s, so that cannot be undone", text->path,
                  undo->label);
}

void undo_file_remove(const ListText* text) {
  char path[PATH_SIZE];
  name_undo_file(text, path);
  (void)remove(path);
}
