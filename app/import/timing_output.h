// Writes a song's timing: as keys of the set list, as a tempo map, and for people.
#pragma once

#include "app/import/list_text.h"
#include "app/import/timing.h"

enum { TIMING_TEXT_SIZE = 48 };

/// Where a MIDI file has the timing, only the keys that `song` has or inherits are needed.
void timing_to_keys(const Timing* timing, bool is_in_midi, const ListedSong* song,
                    KeyValues* values);

/// As a MIDI file, in one step. Complains if it returns false.
bool timing_write_map(const Timing* timing, const char* path);

/// Such as "124 BPM, 4/4", or "about 97 BPM, 3/4" for a tempo that changes.
void timing_describe(const Timing* timing, char text[TIMING_TEXT_SIZE]);
