// A short song, and a drummer for it who pushes and drags, for people who have no kit or tracks
// yet.
#pragma once

#include "app/demo/drum_synth.h"
#include "base/error.h"

#define DEMO_FILE "Forebeat demo.wav"

/// Its lines in a set list, after the one that names its file.
extern const char DEMO_KEYS[];

bool demo_song_write(const char* path, Error* error);

/// The drummer's count-in and playing, and their sound. Both are to be freed. Returns false if
/// memory runs out.
bool demo_song_drums(double rate_hz, Sequence* midi, MonoSound* sound);
