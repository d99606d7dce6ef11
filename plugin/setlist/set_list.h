// A set list, as docs/set-list.md defines it. Not for the audio thread.
#pragma once

#include <stddef.h>

#include "setlist/listed_song.h"

enum { MOST_SONGS = 500, MOST_LIST_BYTES = 1 << 20 };

typedef struct {
  ListedSong* songs;
  int count;
} SetList;

/// On failure the cause names any line, and `list` is left empty. No clip is opened.
bool set_list_read(const char* path, SetList* list, Error* error);
bool set_list_parse(const uint8_t* bytes, size_t size, const char* code_page, SetList* list,
                    Error* error);
void set_list_free(SetList* list);

/// The same for UTF-8, which need have no song. Also gives what stands above the first.
bool set_list_parse_text(const char* text, SetList* list, ListedSong* defaults, Error* error);

/// Takes out the spaces of word processors, and makes each line end one \n, as the parser does.
void set_list_make_plain(char* text);

// These two take a line that has been made plain.

/// Whether it says nothing.
bool set_list_is_comment(const char* text);

/// The bracket that closes a song's name, or NULL.
char* set_list_heading_end(char* line);

/// The file as UTF-8, to be freed; or NULL.
char* set_list_text(const char* path, Error* error);
