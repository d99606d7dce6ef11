// Each file is a run of records: the old text under the label, and then each old file under its
// path from the list's folder. A record is a line with a hash of what took its place, its size or
// -1, and that name; and then its bytes.
#include "app/edit/history.h"

#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/system/disk.h"
#include "base/hash.h"
#include "base/text.h"
#include "setlist/clip_files.h"
#include "system/file.h"
#include "system/folder.h"

#define FOLDER_NAME ".history"
#define FOLDER FOLDER_NAME "/"
#define LONE_FILE ".undo"  // as release 1.2 kept it, for a rehearsal

enum { MOST_RECORD_BYTES = 16 << 20, RECORD_LINE_SIZE = PATH_SIZE + 64 };

static uint64_t hash_text(const char* text) { return hash_bytes(0, text, strlen(text)); }

static void name_file(const char* list, int number, char path[PATH_SIZE]) {
  char ending[sizeof FOLDER + 16];
  (void)snprintf(ending, sizeof ending, number ? FOLDER "%d" : LONE_FILE, number);
  file_commit_name(list, ending, path);
}

// Its bytes end with a zero, and are to be freed.
static bool take_record(FILE* file, uint64_t* hash, FileChange* record) {
  char line[RECORD_LINE_SIZE];
  char* rest = fgets(line, sizeof line, file);
  *record = (FileChange){0};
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

// An edit writes only these, so a history from a stranger can reach no others.
static bool may_be_edited(const ListText* list, const char* typed, const char* path) {
  return file_kind_by_name(typed) == FILE_MIDI ||
         (set_list_has_ending(typed) && !strchr(typed, '/') && !disk_is_link(path)) ||
         (list->library && file_is_same(path, list->library->path));
}

static bool take_file(FILE* file, const ListText* list, Undo* undo) {
  FileChange record;
  uint64_t hash = 0;
  char path[PATH_SIZE];
  const bool is_read = take_record(file, &hash, &record);
  file_place_beside(list->path, record.path, path);
  if (!is_read || !may_be_edited(list, record.path, path)) {
    free(record.bytes);
    return is_read && !*record.path;
  }
  if (file_hash(path) != hash) text_copy(undo->changed, PATH_SIZE, path);
  return file_changes_add(&undo->files, path, record.bytes, record.size, &(Error){0});
}

static int last_number(const char* list) {
  char folder[PATH_SIZE];
  Paths files = {0};
  int last = 0;
  file_commit_name(list, FOLDER, folder);
  folder_list(folder, &files);
  for (int i = 0; i < files.count; i++) {
    last = (int)clamp(strtod(file_name(files.at[i]), NULL), last, INT_MAX - 1);
  }
  paths_free(&files);
  return last;
}

void history_read(const ListText* list, Undo* undo) {
  undo->number = last_number(list->path);
  name_file(list->path, undo->number, undo->path);
  int descriptor = -1;
  FILE* file = file_open(undo->path, &descriptor) ? NULL : fdopen(descriptor, "rb");
  if (!file) {
    *undo->path = '\0';
    return;
  }
  FileChange text;
  bool is_whole = take_record(file, &undo->text_hash, &text) && text.bytes;
  undo->text = text.bytes;
  while (is_whole && ungetc(getc(file), file) != EOF) is_whole = take_file(file, list, undo);
  if (is_whole) text_copy(undo->label, LABEL_SIZE, text.path);
  (void)fclose(file);
}

void undo_free(Undo* undo) {
  free(undo->text);
  undo->text = NULL;
  file_changes_free(&undo->files);
}

static void put_record(FILE* file, uint64_t hash, const char* name, const void* bytes,
                       size_t size) {
  (void)fprintf(file, "%" PRIx64 " %ld %s\n", hash, bytes ? (long)size : -1, name);
  if (bytes) (void)fwrite(bytes, 1, size, file);
}

static bool put_old_file(FILE* file, const char* list, const FileChange* change, Error* error) {
  FileBytes old = {0};
  char typed[PATH_SIZE] = "";
  const char* cause =
      file_is_there(change->path) ? file_read(change->path, MOST_RECORD_BYTES, &old) : NULL;
  file_as_typed(list, change->path, typed);
  put_record(file, hash_bytes(0, change->bytes, change->size), typed, old.bytes, old.size);
  free(old.bytes);
  return !cause || fail_as(error, FAILED_UNWRITTEN, "cannot read %s: %s", change->path, cause);
}

bool history_add(const Undo* last, const char* label, ListText* edited, Error* error) {
  FileChanges* files = &edited->files;
  char* bytes = NULL;
  size_t size = 0;
  FILE* stream = open_memstream(&bytes, &size);
  if (!stream) return fail_for_memory(error);
  put_record(stream, hash_text(edited->text), label, edited->old_text, strlen(edited->old_text));
  bool put = true;
  for (int i = 0; put && i < files->count; i++) {
    put = put_old_file(stream, edited->path, &files->at[i], error);
  }
  put = (!fclose(stream) || fail_for_memory(error)) && put;
  char path[PATH_SIZE];
  const int number = last->number + 1;
  name_file(edited->path, number, path);
  if (!file_changes_add(files, path, bytes, size, error) || !put ||
      !disk_make_folder_of(path, error)) {
    return false;
  }
  name_file(edited->path, number - MOST_UNDOS, path);
  return !file_is_there(path) || file_changes_add(files, path, NULL, 0, error);
}

bool undo_fits(const Undo* undo, const ListText* text) {
  return *undo->label && undo->text_hash == hash_text(text->text);
}

bool history_undo(Undo* undo, ListText* text, Error* error) {
  if (!*undo->path) return fail(error, "there is nothing to undo in %s", file_name(text->path));
  if (!*undo->label) return fail(error, "%s is damaged, so nothing can be undone", undo->path);
  if (!undo_fits(undo, text)) {
    return fail(error, "%s has been changed since %s, so that cannot be undone",
                file_name(text->path), undo->label);
  }
  if (*undo->changed) {
    return fail_as(error, FAILED_CONFLICT, "%s has been changed since, so that cannot be undone",
                   undo->changed);
  }
  free(text->text);
  text->text = undo->text;
  text->files = undo->files;
  undo->text = NULL;
  undo->files = (FileChanges){0};
  return file_changes_add(&text->files, undo->path, NULL, 0, error);
}

void history_move(const char* list, const char* to) {
  char folders[2][PATH_SIZE];
  file_commit_name(list, FOLDER_NAME, folders[0]);
  file_commit_name(to, FOLDER_NAME, folders[1]);
  disk_remove(folders[1]);
  (void)rename(folders[0], folders[1]);
}
