// What a set list was before each of its last edits. It is kept in a hidden folder beside the list,
// so that any program can undo them, at any later time.
#pragma once

#include "app/edit/list_text.h"

enum { MOST_UNDOS = 50, LABEL_SIZE = 2 * NAME_SIZE };

/// The way back from one edit. Starts zeroed.
typedef struct {
  char path[PATH_SIZE];     ///< of its own file; or empty if there is none
  int number;               ///< of that in the folder
  char label[LABEL_SIZE];   ///< what the edit did; or empty if the file is damaged
  char* text;               ///< as it was before,
  FileChanges files;        ///< as were the files that it wrote
  uint64_t text_hash;       ///< of the text that it left
  char changed[PATH_SIZE];  ///< one of those files that has been changed since; or empty
} Undo;

/// The last. It is to be freed.
void history_read(const ListText* list, Undo* undo);
void undo_free(Undo* undo);

/// Adds the way back to the files of an edited list. `last` is what history_read() gave.
bool history_add(const Undo* last, const char* label, ListText* edited, Error* error);

/// Puts it back into a text and its files, and takes it out of the history.
bool history_undo(Undo* undo, ListText* text, Error* error);

/// Whether it starts from this text.
bool undo_fits(const Undo* undo, const ListText* text);

/// Follows a list to its new name.
void history_move(const char* list, const char* to);
