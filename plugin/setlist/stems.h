// A set list's stems and levels, as people type them. Not for the audio thread.
#pragma once

#include "setlist/listed_song.h"

#define QUIETEST_DB (-60)
#define LOUDEST_DB 24
#define LEVEL_RANGE "from -60 to +24 dB"

/// Reads a level such as "-6 dB".
bool level_read(const char* text, float* level_db);

/// Reads a file's name, and perhaps its outputs and level: "bass.wav -> 5, -3 dB".
bool stem_read(char* text, Stem* stem, Error* error);
