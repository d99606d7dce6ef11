// One running instance of the plugin. main.c, the tests and the benchmarks all drive it through
// this.
#pragma once

#include <lv2/log/log.h>

#include "host-test/bundle.h"
#include "host-test/worker.h"
#include "lv2/uris.h"
#include "midi/sequence.h"
#include "processor/processor.h"

enum { PORT_BYTES = 32768, INPUT_BYTES = 1 << 18, MOST_FEATURES = 4 };

typedef struct {
  const Bundle* bundle;
  LilvInstance* instance;
  double rate_hz;
  int64_t frame;         ///< at which the next block begins
  int64_t resume_frame;  ///< the end of the time that was last lost
  float controls[CONTROL_COUNT];
  LV2_Atom_Sequence *midi_in, *midi_out;
  LV2_Atom_Sequence* notify;  ///< for Stage, this is `midi_out`
  float mic[LONGEST_BLOCK], out[MOST_OUTPUTS][LONGEST_BLOCK];
  int outputs;         ///< how many of those it has
  uint32_t out_bytes;  ///< how much of `midi_out` the plugin is offered
  Uris uris;
  LV2_Atom_Forge forge;
  Worker worker;
  atomic_int errors, warnings;  ///< that the plugin has logged
  bool quiet;                   ///< counts them without printing

  LV2_Worker_Schedule schedule;
  LV2_Log_Log log;
  LV2_Feature features[MOST_FEATURES];
  const LV2_Feature* feature_list[MOST_FEATURES + 1];
} Host;

/// With `bare`, the plugin gets only the features that it requires.
Host* host_new(const Bundle* bundle, double rate_hz, bool bare, Error* error);
void host_free(Host* host);

/// Sets a text parameter before the first block, and waits for it to be loaded.
void host_set_text(Host* host, Text text, const char* value);

/// Does the plugin's waiting work. Not for the audio thread.
void host_work(Host* host);

// The rest is for the audio thread.

/// The port of a control, which must exist.
float* host_control(Host* host, const char* symbol);

/// Each adds to the next block's input, in order of time. Returns false if there is no room.
bool host_send_midi(Host* host, uint32_t offset, const uint8_t* bytes, size_t size);
bool host_send_atom(Host* host, const LV2_Atom* atom);
bool host_send_signal(Host* host, LV2_URID type);
bool host_send_text(Host* host, Text text, const char* value);
bool host_send_tempo(Host* host, float bpm);

/// Adds the events of a sequence from `*next` on that fall before `frame`, counted from `start`.
/// Notes that began in lost time are left out.
void host_send_sequence(Host* host, const Sequence* sequence, size_t* next, int64_t start,
                        int64_t frame);

void host_run(Host* host, uint32_t frames);

/// An output event's bytes, or NULL if it is not MIDI.
const uint8_t* host_midi_bytes(const Host* host, const LV2_Atom_Event* event);

/// What the last block told the window, if anything. It does so for a while after the signal
/// `watch`.
bool host_display(const Host* host, Readout* display);

/// The value that the last block gave for a text, or NULL. It gives each as it changes, and all
/// after the signal `patch_get`.
const char* host_text(const Host* host, Text text);

/// As processor_silence().
void host_silence(Host* host, int block);
