// The song's latest beats as the drummer played them. Unlike the groove, which is for playing back,
// it is never frozen or recalled, and it keeps its silent bars. Real-time safe.
#pragma once

#include "listen/stroke.h"
#include "track/grid.h"

enum { RECENT_BEATS = 128 };

typedef struct {
  uint8_t accent[SLOTS][VOICES];
  uint8_t open_hat[SLOTS];  ///< the hi-hat's accent again, if it was open
} PlayedBeat;

/// Either cymbal that keeps time counts as the hi-hat, which leaves the ride's place for the open
/// hi-hat.
static inline int played_accent(const PlayedBeat* beat, int slot, int voice) {
  const uint8_t* accent = beat->accent[slot];
  if (voice == VOICE_HAT) return max_int(accent[VOICE_HAT], accent[VOICE_RIDE]);
  return voice == VOICE_RIDE ? beat->open_hat[slot] : accent[voice];
}

/// Beats are numbered from the first that was written on, whatever becomes of the song's numbers.
typedef struct {
  PlayedBeat ring[RECENT_BEATS];
  int64_t count;    ///< the last of them is still being played
  int64_t to_song;  ///< add this to a beat's number to get the song's
} RecentBeats;

void recent_beats_clear(RecentBeats* recent);

/// Writes a stroke at a place in the song, unless that is in a beat that is over.
void recent_beats_write(RecentBeats* recent, const Stroke* stroke, Place place);

/// An empty beat if it is before the first, or forgotten.
const PlayedBeat* recent_beat(const RecentBeats* recent, int64_t number);
