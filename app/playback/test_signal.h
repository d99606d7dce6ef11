// Something that the program plays beside what comes in: a MIDI file in place of a drummer, a sound
// on some of its outputs, or both.
#pragma once

#include "app/playback/playback.h"

typedef struct {
  Sequence midi;
  const float* sound;  ///< mono, at the playback's rate
  size_t frames;
} TestSignal;

/// Starts zeroed.
typedef struct {
  const TestSignal* signal;  ///< NULL while there is none
  unsigned outputs;          ///< a bit for each that has its sound
  int64_t start;             ///< the frame at which that begins,
  int64_t midi_start;        ///< and its MIDI
  size_t next;               ///< of its events
} SignalPlayer;

// All is for the audio thread.

/// At the start of a block. It ends any other; and NULL only does that. Its drums come in as late
/// as a real drummer's would who was heard along with the sound.
void signal_start(SignalPlayer* player, Playback* playback, const TestSignal* signal,
                  unsigned outputs, Latency latency);

void signal_play_until(SignalPlayer* player, Playback* playback, int64_t frame);

/// Adds to the block that has just ended.
void signal_sound(SignalPlayer* player, Playback* playback, uint32_t frames);
