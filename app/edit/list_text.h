// A set list's file as lines of text, to be changed and written back whole.
#pragma once

#include "setlist/set_list.h"

/// A MIDI file that is written along with the list.
typedef struct {
  char path[PATH_SIZE];  ///< empty if there is none
  char* bytes;           ///< NULL to take the file away
  size_t size;
} ListFile;

enum { LIST_FILE_MAP, LIST_FILE_PART, LIST_FILES };

/// Starts zeroed. `list` and `defaults` are as of the last reading or parsing.
typedef struct {
  char path[PATH_SIZE];
  char* text;  ///< UTF-8
  const char* line_end;
  bool has_mark;  ///< of UTF-8, for the sake of the editor that saved it
  SetList list;
  ListedSong defaults;
  ListFile files[LIST_FILES];
} ListText;

/// A file that is not there, or is empty, gives the start of a new list. It need have no song.
bool list_text_read(ListText* text, const char* path, LoadError* error);

/// Also after a failure.
void list_text_free(ListText* text);

static inline bool list_text_has_files(const ListText* text) {
  return *text->files[LIST_FILE_MAP].path || *text->files[LIST_FILE_PART].path;
}

int list_text_lines(const ListText* text);

// The rest complain if they fail. Lines count from 1.

/// Reads one that must be there.
bool list_text_open(ListText* text, const char* path);

/// By its number from 1, or the start of its title. Returns its index, or -1.
int list_text_find_song(const ListText* text, const char* wanted);

/// A copy of some lines, with no end after the last, to be freed; or NULL. Past the end it is
/// empty.
char* list_text_copy(const ListText* text, int first, int count);

/// Puts lines in place of so many others, or takes those out if `lines` is NULL. It gives them the
/// file's own line ends.
bool list_text_splice(ListText* text, int first, int count, const char* lines);

/// After an empty line.
bool list_text_append(ListText* text, const char* lines);

bool list_text_parse(ListText* text);

/// Checks the text, and replaces each file in one step.
bool list_text_write(ListText* text);
