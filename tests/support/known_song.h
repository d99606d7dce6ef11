// A song whose drum part is known, as a list of passages that is both written and played.
#pragma once

#include "score.h"

enum { KNOWN_KEY = 21 };  ///< on channel 2 in its first bar, and one higher in each after

typedef struct {
  const char* section;   ///< or NULL, if it goes on with the last
  const Rhythm* rhythm;  ///< NULL ends a list
  int bars;
  double bpm;  ///< or 0 for no change
} Passage;

extern const Rhythm ON_THE_RIDE, ON_THE_TOMS;

/// Verse, chorus, verse, chorus, bridge and chorus, of eight bars each, and a last crash.
extern const Passage POP_SONG[];

/// Writes it at 120 BPM, with its keys, its drums or both. Returns the path.
const char* write_known_song(const char* folder, const char* name, const Passage* passages,
                             bool with_keys, bool with_drums);

/// A set list with that song, its drums muted, and some more keys. Returns the path.
const char* write_known_list(const Passage* passages, const char* keys);

/// Preset `backing` with that list.
Rig* rig_known(const Passage* passages, const char* keys);

void drummer_play_passages(Drummer* drummer, const Passage* passages);

/// A count-in and the passages, through to their end.
void rig_perform(Rig* rig, const Passage* passages);
