// The click: a note on each beat, and softer ones between that swing as the drummer does.
// Real-time safe.
#pragma once

#include "groove/feel.h"
#include "play/midi_out.h"
#include "play/notes.h"
#include "song/pulse.h"

enum { MOST_SUBDIVISIONS = 6 };

typedef struct {
  double positions[MOST_SUBDIVISIONS];  ///< the rest of this beat's subdivisions, the next last
  int count;
} Click;

typedef enum { CLICK_DOWNBEAT, CLICK_BEAT, CLICK_BETWEEN } ClickKind;

/// What sounds the click, whether or not its notes are sent.
typedef struct {
  void (*sound)(void* context, ClickKind kind);
  void* context;
} ClickSink;

void click_play(MidiOut* out, const NoteSettings* notes, ClickKind kind, double now_s);

/// Plans the subdivisions of the beat at a position: 1 to 4, which compound time makes 1, 3, 3
/// and 6.
void click_plan(Click* click, double beat, int subdivision, bool compound, const Groove* groove);

/// Follows pulse_locate().
void click_move(Click* click, int64_t beats);

/// When the next subdivision is heard, or infinity; and passes it.
double click_heard_s(const Click* click, const Pulse* pulse);
static inline void click_step(Click* click) { click->count--; }
