// The one way to edit a set list, for the page and for the command line. An edit is made under a
// lock, is refused if the file has been saved meanwhile, changes all of its files or none, and can
// be undone.
#pragma once

#include "app/edit/history.h"

/// How long to wait for another's edit, which may be a long rehearsal.
enum { LONGEST_EDIT_S = 30 };

#define CHANGED_MEANWHILE \
  "the list has just been changed by someone else: look at it, and try again"

/// Starts zeroed.
typedef struct {
  ListText text;  ///< to be edited, with its library and its files
  Undo last;
  Lock lock, library_lock;
} Transaction;

/// Takes the lock, and reads the list as list_text_read() does.
bool transaction_begin(Transaction* transaction, const char* path, Error* error);

/// The same for a list that must be there. The error names it.
bool transaction_open(Transaction* transaction, const char* path, Error* error);

/// As it was read. It differs after any edit, even of a tempo map alone.
uint64_t transaction_revision(const Transaction* transaction);

// Each of these three releases the lock, and leaves the text parsed.

/// Writes the text and its files, unless nothing has changed. `label` says what was done, as in
/// "adding 3 songs".
bool transaction_commit(Transaction* transaction, const char* label, Error* error);

/// The same for a new list, whose making is nothing to undo.
bool transaction_create(Transaction* transaction, Error* error);

/// Takes back the last edit, whichever program made it.
bool transaction_undo(Transaction* transaction, Error* error);

/// Also after a failure. Whatever was not committed is dropped.
void transaction_end(Transaction* transaction);
