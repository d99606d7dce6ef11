// What a set list says of one song.
#pragma once

#include "form/form.h"
#include "setlist/routing.h"
#include "setlist/section_sends.h"
#include "system/path.h"

enum { MOST_STEMS = 32, STEM_PATH_SIZE = 512, NOTES_SIZE = 1024, ORDER_SIZE = 1024 };
enum { MOST_CUE_FILES = 8, CUE_PATH_SIZE = 256 };

typedef enum {
  KEY_CLIP,
  KEY_TEMPO,
  KEY_START,
  KEY_PICKUP,
  KEY_METER,
  KEY_COUNT_IN,
  KEY_ANCHOR,
  KEY_LOOP,
  KEY_MUTE,
  KEY_SECTIONS,
  KEY_STEM,
  KEY_SPLIT,
  KEY_LEVEL,
  KEY_TRANSPOSE,
  KEY_CLICK,
  KEY_COAST,
  KEY_START_ON,
  KEY_FOLLOW,
  KEY_TIGHTNESS,
  KEY_THEN,
  KEY_NOTES,
  KEY_PART,
  KEY_LIVE,
  KEY_PROPOSED,
  KEY_ORDER,
  KEY_CUES,
  KEY_CUE_FILE,
  KEY_LYRICS,
  KEY_SEND,
  KEY_SKIP,
  KEY_SONG,
  KEYS
} Key;

/// The values of the `loop` port.
typedef enum { LOOP_OFF, LOOP_ON, LOOP_AUTO } Looping;

/// What follows a song's end.
typedef enum { THEN_WAIT, THEN_NEXT, THEN_SEGUE } Then;

/// How much of the drummer's playing a song goes along with.
typedef enum { FOLLOW_BEAT, FOLLOW_FORM, FOLLOW_OFF } Follow;

/// Stands for whichever channels a MIDI file has its drums on.
enum { MUTES_DRUMS = 1 << 16 };

/// How a song is to be played.
typedef struct {
  // Each of these is negative if the song leaves it to the controls, or to its clip.
  float bpm, start_s, anchor, tightness;
  float coast_bars;  ///< may be infinite
  int count_beats, pickup_beats;
  int loop;      ///< a Looping
  int start_on;  ///< a StartRule
  int click;

  uint32_t mutes;  ///< a bit for each channel, and MUTES_DRUMS
  Then then;
  Follow follow;
  float cue_gain;  ///< of the spoken cues; 0 for none
} SongOptions;

static const SongOptions NO_OPTIONS = {.bpm = -1,
                                       .start_s = -1,
                                       .anchor = -1,
                                       .tightness = -1,
                                       .coast_bars = -1,
                                       .count_beats = -1,
                                       .pickup_beats = -1,
                                       .loop = -1,
                                       .start_on = -1,
                                       .click = -1};

typedef struct {
  char path[STEM_PATH_SIZE];  ///< as typed
  Routing routing;
  int line;
} Stem;

enum { NOT_IN_LIBRARY = -1 };

/// A line that is negative is the library's. Its files are then named as the list would name them.
typedef struct {
  char name[NAME_SIZE];
  char clip[PATH_SIZE];       ///< as typed; empty if it has none
  Routing clip_routing;       ///< but for its split
  char part[STEM_PATH_SIZE];  ///< the same for its drum part
  bool wants_no_part;         ///< not even from its clip's drum channel
  SongOptions options;
  Signature meter;    ///< zero if it is not given
  bool is_in_threes;  ///< as in "6/8 in 2"
  Split split;
  float level_db;
  int semitones;
  StemKinds live;
  bool is_skipped;
  int stem_count;
  Stem stems[MOST_STEMS];
  int section_count;
  Section sections[MOST_SECTIONS];
  bool has_timed_sections;  ///< which have these seconds of the recording, and no bars
  double sections_s[MOST_SECTIONS];
  bool are_sections_proposed;
  char order[ORDER_SIZE];  ///< the sections' names as typed, each with a \n after it
  int cue_file_count;
  char cue_files[MOST_CUE_FILES][CUE_PATH_SIZE];
  char lyrics[STEM_PATH_SIZE];
  SectionSends sends;
  char notes[NOTES_SIZE];         ///< for the band to read, with a \n between lines
  char library_title[NAME_SIZE];  ///< if it is not its own
  int library_number;   ///< from 1; or 0 if it is whole in itself; or NOT_IN_LIBRARY if it is
                        ///< neither
  int line;             ///< of its heading
  int key_lines[KEYS];  ///< the last that gave each, which may be above the first song; or 0
} ListedSong;

/// Whether a key is given under its own heading.
static inline bool song_states(const ListedSong* song, Key key) {
  return song->key_lines[key] > song->line;
}

/// The files that it names are its clip, its part and its lyrics, which may be empty, its stems and
/// its own spoken cues.
enum { SINGLE_FILES = 3 };

static inline int song_file_count(const ListedSong* song) {
  return SINGLE_FILES + song->stem_count + song->cue_file_count;
}

typedef struct {
  Key key;
  const char* path;
  Routing routing;
} NamedFile;

static inline NamedFile song_named_file(const ListedSong* song, int index) {
  const NamedFile singles[SINGLE_FILES] = {{KEY_CLIP, song->clip, song->clip_routing},
                                           {KEY_PART, song->part, {0}},
                                           {KEY_LYRICS, song->lyrics, {0}}};
  const int stem = index - SINGLE_FILES;
  if (stem < 0) return singles[index];
  return stem < song->stem_count
             ? (NamedFile){KEY_STEM, song->stems[stem].path, song->stems[stem].routing}
             : (NamedFile){KEY_CUE_FILE, song->cue_files[stem - song->stem_count], {0}};
}

static inline const char* song_file(const ListedSong* song, int index) {
  return song_named_file(song, index).path;
}

/// The one that it is known by, or an empty path.
static inline const char* song_main_file(const ListedSong* song) {
  return *song->clip || !song->stem_count ? song->clip : song->stems->path;
}
