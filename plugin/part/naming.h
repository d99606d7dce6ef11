// A kit may name a cymbal otherwise than the part does, or the part may be in another note map. The
// playing then seems to be of another section, though it is as written. This tells when a jump
// would rest on no more than such names. Real-time safe.
#pragma once

#include "part/drum_part.h"

/// Starts zeroed.
typedef struct {
  KitSounds shown;  ///< what this kit has been heard to send, in any song
  SoundRates lately;
  int opening_beats;
  SoundRates heard, written;  ///< in those
  bool disagrees;             ///< with the part, for the rest of the song
  KitSounds doubted;  ///< what a jump has been made for the lack of, though it was never shown,
  int doubted_beats;  ///< and for how much longer that may be done again
} Naming;

static inline Naming naming_for_next_song(const Naming* naming) {
  return (Naming){.shown = naming->shown};
}

/// Takes a beat that the chart has at a step of the part.
void naming_hear(Naming* naming, const HeardBeat* beat, const DrumPart* part, int step);

/// Whether to believe that the drummer is in one section, where the chart has another. If so, the
/// jump is taken to be made.
bool naming_allows_jump(Naming* naming, const DrumPart* part, const PartSection* charted,
                        const PartSection* rival);
