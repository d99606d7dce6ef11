// A set list, as docs/set-list.md defines it. Not for the audio thread.
#pragma once

#include <stddef.h>

#include "setlist/listed_song.h"

enum { MOST_SONGS = 500, MOST_LIBRARY_SONGS = 4000 };

/// The line by which a library says what it is, and the newest format that is known.
#define LIBRARY_MARK "forebeat-library"
enum { LIBRARY_FORMAT = 1 };

/// A library is in the form of a set list, but may be larger.
typedef enum { AS_LIST, AS_LIBRARY } ListUse;

static inline int set_list_most_songs(ListUse use) {
  return use == AS_LIST ? MOST_SONGS : MOST_LIBRARY_SONGS;
}

static inline int set_list_most_mebibytes(ListUse use) { return use == AS_LIST ? 1 : 8; }

typedef struct {
  ListedSong* songs;
  int count;
  char library[STEM_PATH_SIZE];  ///< as typed; or empty
  int library_line;
  bool is_library;  ///< by its mark
} SetList;

/// As it is written, with nothing from its library. On failure the cause names any line, and `list`
/// is left empty. No clip is opened.
bool set_list_read(const char* path, ListUse use, SetList* list, Error* error);
bool set_list_parse(const uint8_t* bytes, size_t size, const char* code_page, SetList* list,
                    Error* error);
void set_list_free(SetList* list);

/// The same for UTF-8, which need have no song. Also gives what stands above the first.
bool set_list_parse_text(const char* text, ListUse use, SetList* list, ListedSong* defaults,
                         Error* error);

/// Takes out the spaces of word processors, and makes each line end one \n, as the parser does.
void set_list_make_plain(char* text);

// These two take a line that has been made plain.

/// Whether it says nothing.
bool set_list_is_comment(const char* text);

/// The bracket that closes a song's name, or NULL.
char* set_list_heading_end(char* line);

/// The file as UTF-8, to be freed; or NULL.
char* set_list_text(const char* path, ListUse use, Error* error);

/// Whether a file's name ends as those of lists and libraries do.
bool set_list_has_ending(const char* path);
