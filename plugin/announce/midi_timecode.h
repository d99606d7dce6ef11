// MIDI Time Code of the place in the recording, at whatever pace that is played. Real-time safe.
#pragma once

#include "play/midi_out.h"
#include "song/pulse.h"

enum { SONG_HOURS = 23 };

/// The hour of a song's timecode, by its number from 0.
static inline int timecode_hour(int song) { return max_int(song, 0) % SONG_HOURS + 1; }

/// The stretch of the recording that one tick of the pulse plays.
typedef struct {
  int64_t tick;
  double from_s, to_s;
  int hour, fps;
} TimecodeSpan;

/// Starts zeroed.
typedef struct {
  TimecodeSpan span;  ///< has no `fps` while nothing is being sent
  int64_t quarter;    ///< the next quarter frame, counted from the recording's start
} MidiTimecode;

/// To be called on each tick. Where the span does not go on from the last, it sends a full frame.
void midi_timecode_tick(MidiTimecode* code, MidiOut* out, TimecodeSpan span);
static inline void midi_timecode_rest(MidiTimecode* code) { code->span.fps = 0; }

/// When the next quarter frame is heard, or infinity; and sends it.
double midi_timecode_heard_s(const MidiTimecode* code, const Pulse* pulse);
void midi_timecode_step(MidiTimecode* code, MidiOut* out);

/// Whether a message is timecode, and would upset ours.
bool is_timecode(const uint8_t* bytes, size_t size);
