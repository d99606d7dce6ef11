// A set list's file as lines of text, to be changed and written back whole.
#pragma once

#include "midi/sequence.h"
#include "setlist/set_list.h"
#include "system/file_commit.h"

/// Starts zeroed. `list` and `defaults` are as of the last reading or parsing.
typedef struct {
  char path[PATH_SIZE];
  char* text;  ///< UTF-8
  const char* line_end;
  bool has_mark;  ///< of UTF-8, for the sake of the editor that saved it
  SetList list;
  ListedSong defaults;
  FileChanges files;  ///< that are to be written along with it
} ListText;

/// A file that is not there, or is empty, gives the start of a new list. It need have no song.
bool list_text_read(ListText* text, const char* path, Error* error);

/// Also after a failure.
void list_text_free(ListText* text);

// Lines count from 1.

/// By its number from 1, or the start of its title. Returns its index, or -1.
int list_text_find_song(const ListText* text, const char* wanted, Error* error);

/// A copy of some lines, with no end after the last, to be freed; or NULL. Past the end it is
/// empty.
char* list_text_copy(const ListText* text, int first, int count, Error* error);

/// Puts lines in place of so many others, or takes those out if `lines` is NULL. It gives them the
/// file's own line ends.
bool list_text_splice(ListText* text, int first, int count, const char* lines, Error* error);

/// After an empty line.
bool list_text_append(ListText* text, const char* lines, Error* error);

bool list_text_parse(ListText* text, Error* error);

/// Adds a MIDI file to those that are to be written.
bool list_text_add_midi(ListText* text, const char* path, const Sequence* score, Error* error);

/// The bytes of its file, to be freed; or NULL.
char* list_text_as_saved(const ListText* text, Error* error);
