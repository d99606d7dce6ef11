// A set list, as docs/set-list.md defines it. Not for the audio thread.
#pragma once

#include <stddef.h>

#include "show/cause.h"
#include "song/form.h"

enum { MOST_SONGS = 500, MOST_LIST_BYTES = 1 << 20 };

/// What a song may say in place of the controls. Each is negative if it does not.
typedef struct {
  float bpm, start_s, anchor;
  int count_beats, loop;
  uint16_t mutes;  ///< a bit for each channel
} Terms;

extern const Terms NO_TERMS;

typedef struct {
  char name[NAME_SIZE];
  char clip[PATH_SIZE];  ///< as typed; empty if it has none
  Terms terms;
  Signature meter;  ///< zero if it is not given
  int section_count;
  Section sections[MOST_SECTIONS];
  int clip_line, sections_line;
} ListedSong;

typedef struct {
  ListedSong* songs;
  int count;
} SetList;

/// On failure the cause names any line, and `list` is left empty. No clip is opened.
bool set_list_read(const char* path, SetList* list, Cause* cause);
bool set_list_parse(const uint8_t* bytes, size_t size, const char* code_page, SetList* list,
                    Cause* cause);
void set_list_free(SetList* list);
