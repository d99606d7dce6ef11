// Keeps what an edit replaced in a hidden file beside the list, so that a later command can undo
// it. Each complains if it returns false.
#pragma once

#include "app/edit/history.h"

/// Writes an edited list, and in place of any other, the way back.
bool undo_file_write(ListText* edited, const Undo* undo);

/// Fills a zeroed Undo, which is to be freed, unless the list has been changed since.
bool undo_file_read(const ListText* text, Undo* undo);

void undo_file_remove(const ListText* text);
