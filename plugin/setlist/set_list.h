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
bool set_list_read(const char* path, SetList* list, LoadError* error);
bool set_list_parse(const uint8_t* bytes, size_t size, const char* code_page, SetList* list,
                    LoadError* error);
void set_list_free(SetList* list);

/// Takes out the spaces of word processors, and makes each line end one \n, as the parser does.
void set_list_make_plain(char* text);

/// The file as UTF-8, to be freed; or NULL.
char* set_list_text(const char* path, LoadError* error);
