#include "announce/midi_timecode.h"

#include <math.h>

enum { QUARTERS = 4, PIECES = 8 };  // a time is spelled in eight pieces, over two frames
enum { UNIVERSAL_REAL_TIME = 0x7F, ALL_DEVICES = 0x7F, TIME_CODE = 1, FULL_FRAME = 1 };
enum { FULL_FRAME_BYTES = 10 };
static const double SAME_PLACE_S = 1e-4;

typedef struct {
  uint8_t at[4];  // frames, seconds, minutes, and the rate with the hour
} FrameTime;

static FrameTime time_of(TimecodeSpan span, int64_t frame) {
  const int rate = span.fps == 24 ? 0 : span.fps == 25 ? 1 : 3;
  const int64_t seconds = frame / span.fps;
  return (FrameTime){{(uint8_t)(frame % span.fps), (uint8_t)(seconds % 60),
                      (uint8_t)(seconds / 60 % 60), (uint8_t)(rate << 5 | span.hour)}};
}

static bool locate(MidiTimecode* code, MidiOut* out, TimecodeSpan span) {
  const double frames = fmax(span.from_s, 0) * span.fps;
  const FrameTime time = time_of(span, (int64_t)(frames + SAME_PLACE_S));
  const uint8_t bytes[FULL_FRAME_BYTES] = {MIDI_SYSEX, UNIVERSAL_REAL_TIME, ALL_DEVICES, TIME_CODE,
                                           FULL_FRAME, time.at[3],          time.at[2],  time.at[1],
                                           time.at[0], MIDI_SYSEX_END};
  code->quarter = PIECES * (int64_t)ceil(frames * QUARTERS / PIECES - SAME_PLACE_S);
  return midi_out_send(out, OWNER_PLAYER, bytes, sizeof bytes);
}

void midi_timecode_tick(MidiTimecode* code, MidiOut* out, TimecodeSpan span) {
  const TimecodeSpan last = code->span;
  const bool goes_on = span.fps == last.fps && span.hour == last.hour &&
                       fabs(span.from_s - last.to_s) < SAME_PLACE_S;
  code->span = span;
  if (span.to_s <= SAME_PLACE_S || !(goes_on || locate(code, out, span))) midi_timecode_rest(code);
}

double midi_timecode_heard_s(const MidiTimecode* code, const Pulse* pulse) {
  const TimecodeSpan span = code->span;
  if (!span.fps) return INFINITY;
  const double time_s = (double)code->quarter / (QUARTERS * span.fps);
  if (time_s > span.to_s - SAME_PLACE_S) return INFINITY;
  const double share = fmax((time_s - span.from_s) / (span.to_s - span.from_s), 0);
  return pulse_time_of(pulse, ((double)span.tick + share) / TICKS_A_BEAT);
}

// After a piece that could not be sent, the next tick begins again with a full frame.
void midi_timecode_step(MidiTimecode* code, MidiOut* out) {
  const int piece = (int)(code->quarter % PIECES);
  const FrameTime time = time_of(code->span, (code->quarter++ - piece) / QUARTERS);
  const int half = time.at[piece / 2] >> (piece % 2 * 4) & 0x0F;
  const uint8_t bytes[] = {MIDI_QUARTER_FRAME, (uint8_t)(piece << 4 | half)};
  if (!midi_out_send(out, OWNER_PLAYER, bytes, sizeof bytes)) midi_timecode_rest(code);
}

bool is_timecode(const uint8_t* bytes, size_t size) {
  return (size && bytes[0] == MIDI_QUARTER_FRAME) ||
         (size == FULL_FRAME_BYTES && bytes[0] == MIDI_SYSEX && bytes[1] == UNIVERSAL_REAL_TIME &&
          bytes[3] == TIME_CODE);
}
