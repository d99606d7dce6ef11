#include "app/edit/transaction.h"

#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "system/file.h"
#include "system/safe_file.h"

// It has been read by then, and a change in between is noticed like one by a text editor.
static bool lock_library(Transaction* transaction, Error* error) {
  const ListText* text = &transaction->text;
  return !text->library || files_are_side_by_side(text->path, text->library->path) ||
         file_commit_lock(text->library->path, LONGEST_EDIT_S, &transaction->library_lock, error);
}

static void unlock(Transaction* transaction) {
  lock_release(&transaction->library_lock);
  lock_release(&transaction->lock);
}

bool transaction_begin(Transaction* transaction, const char* path, Error* error) {
  if (!file_commit_lock(path, LONGEST_EDIT_S, &transaction->lock, error) ||
      !list_text_read(&transaction->text, path, error)) {
    return false;
  }
  history_read(&transaction->text, &transaction->last);
  return lock_library(transaction, error);
}

bool transaction_open(Transaction* transaction, const char* path, Error* error) {
  if (!file_is_there(path)) return fail(error, "%s: there is no such file", path);
  return transaction_begin(transaction, path, error) || fail(error, "%s: %s", path, error->text);
}

uint64_t transaction_revision(const Transaction* transaction) {
  const Undo* last = &transaction->last;
  const ListText* text = &transaction->text;
  const char* songs = text->library ? text->library->old_text : "";
  uint64_t hash = hash_bytes(0, text->old_text, strlen(text->old_text));
  hash = hash_bytes(hash, songs, strlen(songs));
  for (int i = 0; i < last->files.count; i++) {
    hash = hash_bytes(hash, last->files.at[i].bytes, last->files.at[i].size);
  }
  return hash_bytes(hash, &last->number, sizeof last->number);
}

// A text editor takes no lock, and an edit may have taken seconds.
static bool write_all(ListText* text, Error* error) {
  for (const ListText* each = text; each; each = each->library) {
    if (file_stamp(each->path) != each->stamp) {
      return fail_as(error, FAILED_CONFLICT, CHANGED_MEANWHILE);
    }
  }
  char* bytes = list_text_as_saved(text, error);
  return bytes && file_changes_add(&text->files, text->path, bytes, strlen(bytes), error) &&
         file_commit(text->path, &text->files, error);
}

static bool take_library_files(ListText* text, Error* error) {
  FileChanges* files = &text->library->files;
  bool taken = list_text_parse(text->library, error) &&
               list_text_add_changed(text->library, &text->files, error);
  for (FileChange* file = files->at; taken && file < files->at + files->count; file++) {
    taken = file_changes_add(&text->files, file->path, file->bytes, file->size, error);
    file->bytes = NULL;
  }
  return taken;
}

bool transaction_commit(Transaction* transaction, const char* label, Error* error) {
  ListText* text = &transaction->text;
  const bool done =
      (!text->library || take_library_files(text, error)) &&
      ((!text->files.count && !strcmp(text->text, text->old_text)) ||
       (list_text_parse(text, error) && safe_file_may_write(text->path, error) &&
        history_add(&transaction->last, label, text, error) && write_all(text, error)));
  unlock(transaction);
  return done;
}

bool transaction_create(Transaction* transaction, Error* error) {
  ListText* text = &transaction->text;
  const bool done = (!text->library || take_library_files(text, error)) && write_all(text, error);
  unlock(transaction);
  return done;
}

bool transaction_undo(Transaction* transaction, Error* error) {
  const bool done = history_undo(&transaction->last, &transaction->text, error) &&
                    list_text_parse(&transaction->text, error) &&
                    write_all(&transaction->text, error);
  unlock(transaction);
  return done;
}

void transaction_end(Transaction* transaction) {
  unlock(transaction);
  list_text_free(&transaction->text);
  undo_free(&transaction->last);
}
