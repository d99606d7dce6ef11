// A set list, as docs/set-list.md defines it. Not for the audio thread.
#pragma once

#include <stddef.h>

#include "base/path.h"
#include "setlist/routing.h"
#include "song/form.h"

enum { MOST_SONGS = 500, MOST_LIST_BYTES = 1 << 20, MOST_STEMS = 32, STEM_PATH_SIZE = 512 };

/// The values of the `loop` port.
typedef enum { LOOP_OFF, LOOP_ON, LOOP_AUTO } Looping;

/// What follows a song's end.
typedef enum { THEN_WAIT, THEN_NEXT, THEN_SEGUE } Then;

/// How a song is to be played.
typedef struct {
  // Each of these is negative if the song leaves it to the controls, or to its clip.
  float bpm, start_s, anchor;
  float coast_bars;  ///< may be infinite
  int count_beats;
  int loop;      ///< a Looping
  int start_on;  ///< a StartRule
  int click;

  uint16_t mutes;  ///< a bit for each channel
  Then then;
  bool own_tempo;  ///< it does not follow the drummer
} SongOptions;

extern const SongOptions NO_OPTIONS;

typedef struct {
  char path[STEM_PATH_SIZE];  ///< as typed
  Routing routing;
  int line;
} Stem;

typedef struct {
  char name[NAME_SIZE];
  char clip[PATH_SIZE];  ///< as typed; empty if it has none
  SongOptions options;
  Signature meter;  ///< zero if it is not given
  Split split;
  float level_db;
  int semitones;
  int stem_count;
  Stem stems[MOST_STEMS];
  int section_count;
  Section sections[MOST_SECTIONS];
  int clip_line, sections_line;
} ListedSong;

typedef struct {
  ListedSong* songs;
  int count;
} SetList;

/// On failure the cause names any line, and `list` is left empty. No clip is opened.
bool set_list_read(const char* path, SetList* list, LoadError* error);
bool set_list_parse(const uint8_t* bytes, size_t size, const char* code_page, SetList* list,
                    LoadError* error);
void set_list_free(SetList* list);
