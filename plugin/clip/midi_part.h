// A MIDI file's events, laid out so that they can be joined anywhere in bounded time.
#pragma once

#include "base/error.h"
#include "clip/event_key.h"
#include "midi/sequence.h"

/// Bounds the work that a part can cause in one block.
enum { MOST_EVENTS_A_QUARTER = 4000 };

/// The registered parameters that a part may leave changed: bend range, and fine and coarse tuning.
enum { TUNINGS = 3 };

typedef struct {
  Sequence sequence;   ///< `quarters` counts from the first full bar
  size_t setup_count;  ///< the first events, which go out before the song. None is a note
  uint32_t* by_key;    ///< indices of events, grouped by event key
  uint32_t key_starts[ALL_EVENT_KEYS + 1];
  uint16_t channels;        ///< a bit for each that has notes
  uint16_t tuned[TUNINGS];  ///< and for each that has this parameter set
  double last_note_quarters;
  bool has_patches;  ///< program changes
} MidiPart;

/// Takes over a file's events, with its first full bar `origin` quarter notes in and its first beat
/// `start`. `part` must be zeroed, and is to be freed whether or not this fails. Neither is for the
/// audio thread.
bool midi_part_make(MidiPart* part, Sequence* file, double origin, double start, Error* error);
void midi_part_free(MidiPart* part);

// The rest is real-time safe.

/// An event key's last event before the one at `index`, and its first from there on; or NULL.
const Event* midi_part_last(const MidiPart* part, int channel, int key, size_t index);
const Event* midi_part_next(const MidiPart* part, int channel, int key, size_t index);

/// Whether a message is the GM, GM2, GS or XG reset.
bool is_reset(const uint8_t* bytes, size_t size);
