#include "app/edit/transaction.h"

#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "system/file.h"
#include "system/safe_file.h"

static const double LONGEST_WAIT_S = 30;  // for another's edit, which may be a long rehearsal

bool transaction_begin(Transaction* transaction, const char* path, Error* error) {
  if (!file_commit_lock(path, LONGEST_WAIT_S, &transaction->lock, error)) return false;
  transaction->stamp = file_stamp(path);
  if (!list_text_read(&transaction->text, path, error)) return false;
  history_read(path, &transaction->last);
  transaction->old_text = strdup(transaction->text.text);
  return transaction->old_text || fail_for_memory(error);
}

bool transaction_open(Transaction* transaction, const char* path, Error* error) {
  if (!file_is_there(path)) return fail(error, "%s: there is no such file", path);
  return transaction_begin(transaction, path, error) || fail(error, "%s: %s", path, error->text);
}

uint64_t transaction_revision(const Transaction* transaction) {
  const Undo* last = &transaction->last;
  uint64_t hash = hash_bytes(0, transaction->old_text, strlen(transaction->old_text));
  for (int i = 0; i < last->files.count; i++) {
    hash = hash_bytes(hash, last->files.at[i].bytes, last->files.at[i].size);
  }
  return hash_bytes(hash, &last->number, sizeof last->number);
}

// A text editor takes no lock, and an edit may have taken seconds.
static bool write_all(Transaction* transaction, Error* error) {
  ListText* text = &transaction->text;
  if (file_stamp(text->path) != transaction->stamp) {
    return fail_as(error, FAILED_CONFLICT, CHANGED_MEANWHILE);
  }
  char* bytes = list_text_as_saved(text, error);
  return bytes && file_changes_add(&text->files, text->path, bytes, strlen(bytes), error) &&
         file_commit(text->path, &text->files, error);
}

bool transaction_commit(Transaction* transaction, const char* label, Error* error) {
  ListText* text = &transaction->text;
  const bool done = (!text->files.count && !strcmp(text->text, transaction->old_text)) ||
                    (list_text_parse(text, error) && safe_file_may_write(text->path, error) &&
                     history_add(&transaction->last, label, transaction->old_text, text, error) &&
                     write_all(transaction, error));
  lock_release(&transaction->lock);
  return done;
}

bool transaction_undo(Transaction* transaction, Error* error) {
  const bool done = history_undo(&transaction->last, &transaction->text, error) &&
                    list_text_parse(&transaction->text, error) && write_all(transaction, error);
  lock_release(&transaction->lock);
  return done;
}

void transaction_end(Transaction* transaction) {
  lock_release(&transaction->lock);
  list_text_free(&transaction->text);
  undo_free(&transaction->last);
  free(transaction->old_text);
  transaction->old_text = NULL;
}
