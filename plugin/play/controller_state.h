// How the backing has left a synthesiser's controllers, programs, bend and pressure, so that it
// sends only what changes and can put back what it moved. Real-time safe.
#pragma once

#include "play/midi_out.h"
#include "setlist/event_key.h"

/// Starts zeroed.
typedef struct {
  int16_t moved[MIDI_CHANNELS][LANE_KEYS];  ///< one more than the last value sent, or 0
} Panel;

/// Sends any message but a note's, and keeps track. Returns whether it went.
bool panel_send(Panel* panel, Ledger* ledger, const uint8_t* bytes, size_t size);

/// Sends a lane's message, unless it would change nothing.
void panel_set(Panel* panel, Ledger* ledger, Message message);

/// Gives a lane that has been moved its General MIDI default. A program or bank has none.
void panel_put_back(Panel* panel, Ledger* ledger, int channel, int lane);

/// Releases the players' notes, with which the ledger puts back the lanes that are "held".
void panel_release(Panel* panel, Ledger* ledger);

static inline bool lane_is_held(int lane) {
  return lane == CC_SUSTAIN || lane == CC_SOSTENUTO || lane == LANE_BEND;
}

/// Whether a lane is for playing with, and not for choosing and mixing sounds.
static inline bool lane_is_expressive(int lane) {
  return lane == CC_MODULATION || lane == CC_EXPRESSION || lane >= LANE_BEND ||
         (lane >= CC_SUSTAIN && lane <= CC_SOFT_PEDAL);
}
