// A phase vocoder: makes each hop of output from a window of input, wherever that has moved to.
// All channels get the same rotations, so the stereo image stays still and stems stay in phase.
// All but vocoder_new() and vocoder_free() is real-time safe.
#pragma once

#include <stdbool.h>

enum { MOST_VOCODED_CHANNELS = 10 };

/// A grain is the middle of a window, and is what is added to the output. It is short, so that
/// sounds keep their time. A window is long enough to tell apart the notes of a chord on 40 Hz.
enum { GRAIN_HOPS = 2, WINDOW_HOPS = 6 };

typedef struct Vocoder Vocoder;

/// The frames of a hop.
int vocoder_hop_at(double rate_hz);

/// Returns NULL if memory runs out.
Vocoder* vocoder_new(int hop, int channels);
void vocoder_free(Vocoder* vocoder);

/// Takes the last window for the sound as it was before an attack.
void vocoder_expect_attack(Vocoder* vocoder);

/// Adds a grain to each of `sums` whose window is not NULL. The windows are `step` frames on from
/// the last. `has_attack` says that the expected attack is still to be heard.
void vocoder_hop(Vocoder* vocoder, const float* const windows[], int step, bool has_attack,
                 float* const sums[]);
