// What a stem is, and how its name tells that. Not for the audio thread.
#pragma once

#include <stdint.h>

#include "kinds/name_words.h"

/// Those up to STEM_OTHER are what a member of the band may play.
typedef enum {
  STEM_UNKNOWN,
  STEM_DRUMS,
  STEM_PERCUSSION,
  STEM_BASS,
  STEM_GUITAR,
  STEM_KEYS,
  STEM_LEAD_VOCAL,
  STEM_BACKING_VOCALS,
  STEM_OTHER,
  STEM_CLICK,
  STEM_GUIDE,
  STEM_TIMECODE,
  STEM_MIX,  ///< all of the song, or what has its drums among other instruments
  STEM_KINDS
} StemKind;

/// A bit for each StemKind.
typedef uint16_t StemKinds;

static inline bool kinds_have(StemKinds kinds, StemKind kind) { return kinds >> kind & 1; }

static inline bool kind_is_instrument(StemKind kind) {
  return kind != STEM_UNKNOWN && kind <= STEM_OTHER;
}

static inline bool kind_is_for_the_ears(StemKind kind) {
  return kind == STEM_CLICK || kind == STEM_GUIDE;
}

/// As a set list spells it, such as "lead vocal".
const char* stem_kind_name(StemKind kind);

/// What some words at the end of a name say.
typedef struct {
  StemKind kind;
  bool is_vague;   ///< as "backing" or "track" are, which whole songs are called too
  int first;       ///< of those words; or their end, if they say nothing
  StemKind lacks;  ///< as in "no drums"
} NamedKind;

/// Reads back from the word before `end`, for as long as the words are of stems.
NamedKind stem_kind_at_end(const NameWords* words, int end);

/// By the words at its end, or else by the last instrument that it names.
StemKind stem_kind_of_name(const NameWords* words);

/// Reads what people type, such as "drums, piano and lead vocal", or "none".
bool stem_kinds_read(const char* text, StemKinds* kinds);
