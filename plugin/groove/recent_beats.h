// The song's latest beats as the drummer played them. Unlike the groove, which is for playing back,
// it is never frozen or recalled, and it keeps its silent bars. Real-time safe.
#pragma once

#include "listen/stroke.h"
#include "track/grid.h"

enum { PAGE_BEATS = 128 };

typedef struct {
  uint8_t accent[SLOTS][VOICES];
  uint8_t open_hat[SLOTS];  ///< the hi-hat's accent again, if it was open
} PageBeat;

/// Either cymbal that keeps time counts as the hi-hat, which leaves the ride's place for the open
/// hi-hat.
static inline int page_accent(const PageBeat* beat, int slot, int voice) {
  const uint8_t* accent = beat->accent[slot];
  if (voice == VOICE_HAT) return max_int(accent[VOICE_HAT], accent[VOICE_RIDE]);
  return voice == VOICE_RIDE ? beat->open_hat[slot] : accent[voice];
}

/// Beats are numbered from the first that was written on, whatever becomes of the song's numbers.
typedef struct {
  PageBeat ring[PAGE_BEATS];
  int64_t count;    ///< the last of them is still being played
  int64_t to_song;  ///< add this to a beat's number to get the song's
} Page;

void page_clear(Page* page);

/// Writes a stroke at a place in the song, unless that is in a beat that is over.
void page_write(Page* page, const Stroke* stroke, Place place);

/// An empty beat if it is before the first, or forgotten.
const PageBeat* page_beat(const Page* page, int64_t number);
