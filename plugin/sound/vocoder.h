// Rubber Band's finer engine, a hop at a time, kept from two habits that a changing ratio and a
// split recording bring out. All but vocoder_new() and vocoder_free() is real-time safe.
#pragma once

enum { MOST_HOP_FRAMES = 16384 };

typedef struct Vocoder Vocoder;

/// For one channel or two. Returns NULL if memory runs out.
Vocoder* vocoder_new(double rate_hz, int channels);
void vocoder_free(Vocoder* vocoder);

/// The frames that it holds when it makes a hop.
int vocoder_window(const Vocoder* vocoder);

/// How many frames the next hop needs.
int vocoder_needs(const Vocoder* vocoder);

/// Takes that many, which it may overwrite, and returns how many it wrote. `speed` is kept to only
/// roughly: about 1, it may be held back for a few hops.
int vocoder_hop(Vocoder* vocoder, float* const in[2], float* const out[2], double speed);
