// MIDI clock: the pulse's ticks, with Start, Stop, Continue and song position. Real-time safe.
//
// Followers count ticks, so one that cannot go out at its time is owed, and made up for. They need
// time to obey the other messages, so those go out between ticks, ahead of the beat they are for.
#pragma once

#include "play/midi_out.h"
#include "song/pulse.h"

typedef struct {
  bool on;
  bool restart;  ///< followers ignore song position, so they only ever get Start, on a downbeat
  bool ticking;  ///< between songs too
} ClockSettings;

typedef struct {
  ClockSettings settings;
  enum {
    CLOCK_RESTING,  ///< there is no pulse
    CLOCK_WAITING,  ///< the followers join at the next downbeat,
    CLOCK_MOVED,    ///< or at the next beat, since the song has moved under them
    CLOCK_LOCATED,  ///< they have the position of the next beat
    CLOCK_RUNNING,
  } state;
  int64_t next;  ///< the tick that the pulse should give next
  int a_beat;    ///< our ticks, of which a quarter note has 24, whatever the beat
  double pulse_tick_s;
  double tick_s;       ///< the length of one of ours
  double cue_s;        ///< when the followers are next seen to, or when resting, the next tick
  uint8_t owed_start;  ///< Start or Continue, or 0. It goes before the ticks that are owed
  int owed_ticks;
  double ready_s;  ///< the soonest that either may go
} Clock;

void clock_init(Clock* clock);
void clock_configure(Clock* clock, MidiOut* out, ClockSettings settings);

/// To be called on each tick of the pulse, and when the pulse stops.
void clock_tick(Clock* clock, MidiOut* out, const Pulse* pulse, const Chart* chart, double now_s);
void clock_rest(Clock* clock, MidiOut* out);

/// When it next has something to do between ticks, or infinity; and does it.
double clock_due_s(const Clock* clock);
void clock_step(Clock* clock, MidiOut* out, const Chart* chart, double now_s);

/// Whether a message belongs to a clock, and would upset ours.
static inline bool is_clock_status(uint8_t status) {
  return status == MIDI_SONG_POSITION || status == MIDI_CLOCK ||
         (status >= MIDI_START && status <= MIDI_STOP);
}
