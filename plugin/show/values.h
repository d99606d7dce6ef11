// The keys of a set list, and their values as people type them. Not for the audio thread.
#pragma once

#include "show/set_list.h"

typedef enum {
  KEY_CLIP,
  KEY_TEMPO,
  KEY_START,
  KEY_METER,
  KEY_COUNT_IN,
  KEY_ANCHOR,
  KEY_LOOP,
  KEY_MUTE,
  KEY_SECTIONS,
  KEYS
} Key;

#define KEY_LIST "clip, tempo, start, meter, count-in, anchor, loop, mute or sections"

/// KEYS if there is none by that name.
Key key_named(const char* name);

/// Trims a text, and takes off any quotes around it.
char* value_unquote(char* text);

/// Reads a value, with any comment after it, into a song. An empty one says nothing.
bool value_read(Key key, char* text, ListedSong* song, Cause* cause);

/// Takes a number with a decimal point or comma, whatever the locale, and the spaces after it.
bool take_decimal(const char** text, double* number);

/// Reads a list such as "2, 10-12" or "drums" as a bit for each channel.
bool value_read_channels(const char* text, uint16_t* channels);
