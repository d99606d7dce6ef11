// What a set list was before each of its last edits, so that they can be undone.
#pragma once

#include <stdint.h>

#include "app/edit/list_text.h"

enum { MOST_UNDOS = 50, LABEL_SIZE = 2 * NAME_SIZE };

typedef struct {
  char label[LABEL_SIZE];  ///< what the edit did
  char* text;
  ListFile files[LIST_FILES];   ///< as they were, if the edit wrote them
  uint64_t hashes[LIST_FILES];  ///< of what it wrote
} Undo;

/// Starts zeroed.
typedef struct {
  int count;
  Undo at[MOST_UNDOS];
} History;

/// Notes what an edit is about to replace. `undo` must be zeroed. Complains if it returns false.
bool undo_prepare(Undo* undo, const char* old_text, const ListText* edited);

/// Puts that back into a text, to be written. Complains if it returns false.
bool undo_apply(const Undo* undo, ListText* text);

void undo_free(Undo* undo);

/// Takes ownership, and forgets the oldest if need be.
void history_push(History* history, const Undo* undo);

/// Forgets all but so many of the oldest.
void history_cut(History* history, int count);
