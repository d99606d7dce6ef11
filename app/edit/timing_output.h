// Writes a song's timing: as keys of the set list, as a tempo map, and for people.
#pragma once

#include "app/edit/doubt_text.h"
#include "app/edit/list_edit.h"
#include "app/edit/timing.h"

enum { TIMING_TEXT_SIZE = 48 };

/// Where a MIDI file has the timing, only the keys that `song` has or inherits are needed.
void timing_to_keys(const Timing* timing, bool is_in_midi, const ListedSong* song,
                    KeyValues* values);

/// Gives it as a MIDI file, to be written along with a list.
bool timing_to_map(const Timing* timing, const Doubt* doubt, const char* path, ListText* text,
                   Error* error);

/// Such as "124 BPM, 4/4", or "about 97 BPM, 3/4" for a tempo that changes.
void timing_describe(const Timing* timing, char text[TIMING_TEXT_SIZE]);
