// A set list's file as lines of text, to be changed and written back whole.
#pragma once

#include "midi/sequence.h"
#include "setlist/set_list.h"
#include "system/file_commit.h"
#include "system/folder.h"

/// Starts zeroed. `list` and `defaults` are as of the last reading or parsing.
typedef struct ListText {
  char path[PATH_SIZE];
  ListUse use;
  char* text;      ///< UTF-8
  char* old_text;  ///< as it was read,
  uint64_t stamp;  ///< and its file's stamp then
  const char* line_end;
  bool has_mark;  ///< of UTF-8, for the sake of the editor that saved it
  SetList list;   ///< with its library's keys
  ListedSong defaults;
  struct ListText* library;  ///< or NULL
  FileChanges files;         ///< that are to be written along with it
} ListText;

/// Reads a list and its library. A file that is not there, or is empty, gives the start of a new
/// list. It need have no song.
bool list_text_read(ListText* text, const char* path, Error* error);

/// The same for just one file.
bool list_text_read_alone(ListText* text, const char* path, ListUse use, Error* error);

/// Gives a list that has none the library at a path, which need not be there yet. No line changes.
bool list_text_open_library(ListText* text, const char* path, Error* error);

/// Also after a failure.
void list_text_free(ListText* text);

// Lines count from 1.

/// By its number from 1, or the start of its title. Returns its index, or -1.
int list_text_find_song(const ListText* text, const char* wanted, Error* error);

/// A copy of some lines, with no end after the last, to be freed; or NULL. Past the end it is
/// empty.
char* list_text_copy(const ListText* text, int first, int count, Error* error);

/// Adds all its lines, as the parser sees them.
bool list_text_lines(const ListText* text, Paths* lines, Error* error);

/// The key that one of those gives, or KEYS.
Key list_line_key(const char* line);

/// Puts lines in place of so many others, or takes those out if `lines` is NULL. It gives them the
/// file's own line ends.
bool list_text_splice(ListText* text, int first, int count, const char* lines, Error* error);

/// After an empty line.
bool list_text_append(ListText* text, const char* lines, Error* error);

/// After its library has been edited too, which must have been parsed.
bool list_text_parse(ListText* text, Error* error);

/// Where a change to a song's key belongs: in the library, unless the key is the gig's or the list
/// gives it itself. `song` becomes its number there.
ListText* list_text_home(ListText* text, int* song, Key key);

/// Adds a MIDI file to those that are to be written.
bool list_text_add_midi(ListText* text, const char* path, const Sequence* score, Error* error);

/// Adds its file to some that are to be written, if it has been changed.
bool list_text_add_changed(const ListText* text, FileChanges* files, Error* error);

/// The bytes of its file, to be freed; or NULL.
char* list_text_as_saved(const ListText* text, Error* error);
