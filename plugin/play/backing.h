// The backing player: a clip's MIDI, wherever the chart has the song. Real-time safe.
#pragma once

#include "clip/clip.h"
#include "play/controller_state.h"
#include "song/pulse.h"

/// Starts zeroed.
typedef struct {
  const Clip* clip;  ///< may be NULL
  enum {
    BACKING_UNSET,
    BACKING_SETTING_UP,
    BACKING_WAITING,  ///< it will join wherever the song is next
    BACKING_PLAYING,
  } state;
  ControllerState controllers;
  bool is_prepared;  ///< its set-up has gone out for a count, and not only for being chosen
  uint16_t mutes;
  size_t index;             ///< of the next event
  size_t furthest;          ///< that it has played since the set-up, or 0
  double paced_s;           ///< when a DIN cable has room for more set-up
  double ready_s;           ///< when the synthesiser has got over a reset
  int64_t tick, form_tick;  ///< the present one, in the song and in the clip
  double ticks_a_quarter;
} Backing;

/// Puts back all that the last clip moved. The new one must outlive its use here. If it is a set
/// list's, its set-up begins to go out, so that the band has its sounds before the count.
void backing_load(Backing* backing, MidiOut* out, const Clip* clip, double now_s);

/// Begins to send the set-up, for a song that is about to start, unless that has just been done.
void backing_prepare(Backing* backing, double now_s);

/// Ends its notes, and leaves the synthesiser as the set-up did, with nothing bent or faded.
void backing_rest(Backing* backing, MidiOut* out);

void backing_mute(Backing* backing, MidiOut* out, uint16_t channels);

/// To be called on each tick of the pulse. A beat lasts so many of the clip's quarter notes.
void backing_tick(Backing* backing, MidiOut* out, const Chart* chart, double beat_quarters,
                  int64_t tick, double now_s);

/// When its next event is to be sent, or infinity; and sends it.
double backing_due_s(const Backing* backing, const Pulse* pulse, double lead_s);
void backing_step(Backing* backing, MidiOut* out, double now_s);
