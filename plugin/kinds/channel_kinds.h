// What each channel of a MIDI file plays: by its bank and program, its track's name, and its notes.
// Not for the audio thread.
#pragma once

#include "kinds/stem_kind.h"
#include "midi/sequence.h"

/// For each kind, a bit for each channel that has notes of it.
typedef struct {
  uint16_t of[STEM_KINDS];
  uint16_t unpitched;  ///< those whose keys are drums, and not pitches
} ChannelKinds;

ChannelKinds channel_kinds_find(const Sequence* file, const Sequence* metas);

/// The channels that are of any of some kinds.
uint16_t channel_kinds_select(const ChannelKinds* channels, StemKinds kinds);
