// How late the rig is on each way in and out, by what JACK says and what it leaves unsaid. For the
// main thread.
#pragma once

#include "app/jack/client.h"

typedef struct {
  Latency slowest;                      ///< of MIDI and audio, which the lead makes up for
  float midi_delay_ms, audio_delay_ms;  ///< by which the quicker way out is to be held back
} RigLatency;

RigLatency latency_measure(const JackClient* jack);

static inline bool latency_is_same(RigLatency a, RigLatency b) {
  return a.slowest.input_ms == b.slowest.input_ms && a.slowest.output_ms == b.slowest.output_ms &&
         a.midi_delay_ms == b.midi_delay_ms && a.audio_delay_ms == b.audio_delay_ms;
}
