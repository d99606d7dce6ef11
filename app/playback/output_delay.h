// Holds back the processor's MIDI or its sound, so that both are heard together though one has the
// quicker way out. For the audio thread.
#pragma once

#include "app/playback/playback.h"

enum { MOST_DELAY_FRAMES = 1 << 15, HELD_MIDI_BYTES = 4 * MIDI_OUT_BYTES };

/// Starts zeroed.
typedef struct {
  float sound[MOST_OUTPUTS][MOST_DELAY_FRAMES];  ///< rings
  uint32_t sound_frames;                         ///< that have gone into them
  uint32_t held_bytes;
  _Alignas(8) uint8_t held[HELD_MIDI_BYTES];  ///< events, each with the frame at which it is due
} OutputDelay;

/// Whether a note-on has only been passed through, and so should not wait.
typedef bool (*IsThru)(void* context, Message note);

// Each rewrites the playback's output of the last block, which had so many frames.

void output_delay_sound(OutputDelay* delay, Playback* playback, uint32_t frames, float delay_ms);

void output_delay_midi(OutputDelay* delay, Playback* playback, uint32_t frames, float delay_ms,
                       IsThru is_thru, void* context);
