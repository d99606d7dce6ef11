// The keys of a set list: their names, their fields in a song, and how the page shows them.
// Not for the audio thread.
#pragma once

#include "setlist/listed_song.h"

#define SLOWEST_RECORDING_BPM 20
#define FASTEST_RECORDING_BPM 500

enum { LAST_BAR = 100000 };

/// How a list spells each Split, Then, Follow and start rule. Each ends with NULL.
extern const char* const SPLIT_NAMES[];
extern const char* const THEN_NAMES[];
extern const char* const FOLLOW_NAMES[];
extern const char* const START_RULE_NAMES[];

/// The songs for which the app's page shows a key.
typedef enum {
  FOR_ANY_SONG,
  FOR_ONE_TEMPO,
  FOR_FOLLOWING,
  FOR_BACKING,
  FOR_RECORDING,
  FOR_RECORDED_CLIP,
  FOR_NO_RECORDING,
} KeyUse;

/// How it does: as a menu, or else as a number.
typedef struct {
  const char* label;  ///< NULL for a key that it has no field for
  KeyUse use;
  const char* const* choices;  ///< each value and then its words, ending in NULL; or NULL
  double least, most, step;    ///< the last is 0 for any
} KeyField;

const KeyField* key_field(Key key);

/// Whose a key is, where a list takes its songs from a library.
typedef enum {
  OF_SONG,
  OF_GRID,  ///< the song's too. These hang together, so a list that gives one is given the rest
  OF_GIG,
} KeyOwner;

KeyOwner key_owner(Key key);

/// Gives a song another's value, and its line.
void key_copy(Key key, const ListedSong* from, ListedSong* to);

/// For any key but `stem`.
bool key_is_same(Key key, const ListedSong* a, const ListedSong* b);

/// The key that a line gives, or KEYS if there is none by that name.
Key key_of(const char* name, const char* value);

/// A key whose name is one slip of the fingers from this, or KEYS.
Key key_like(const char* name);

const char* key_name(Key key);

/// What its value must do, as in "be on or off"; or NULL if its reader says what is wrong.
const char* key_wanted(Key key);

/// Says that there is no key of this name, and which there are. Returns false.
bool key_refuse(const char* name, Error* error);

/// Whether a song may have several lines with it.
static inline bool key_repeats(Key key) {
  return key == KEY_SECTIONS || key == KEY_STEM || key == KEY_NOTES || key == KEY_CUE_FILE ||
         key == KEY_SEND;
}

static inline bool key_is_file(Key key) {
  return key == KEY_CLIP || key == KEY_STEM || key == KEY_PART || key == KEY_CUE_FILE ||
         key == KEY_LYRICS;
}

/// Whether it can stand before the first song, as a default for all.
static inline bool key_can_be_shared(Key key) {
  return !key_is_file(key) && !key_repeats(key) && key != KEY_ORDER && key < KEY_SKIP;
}

/// Where any comment after a line's value begins, or else its end.
char* key_find_comment(Key key, char* text);
