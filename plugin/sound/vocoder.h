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

/// The first half of a hop. Each window is `step` frames on from the last, or NULL if it is silent.
/// `has_attack` says that the expected attack is still to be heard.
void vocoder_analyse(Vocoder* vocoder, const float* const windows[], int step, bool has_attack);

/// The second, for a channel that was not silent: adds its grain to `sum`.
void vocoder_synthesise(Vocoder* vocoder, int channel, float* sum);
