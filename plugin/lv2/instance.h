// A session as an LV2 instance: what the plugins have in common, which is all but Stage's sound.
// lv2/entry has each one's entry point.
#pragma once

#include <lv2/log/logger.h>
#include <lv2/worker/worker.h>

#include "engine/controls.h"
#include "lv2/output_port.h"
#include "lv2/port_layout.h"
#include "lv2/uris.h"
#include "session/session.h"

typedef struct Instance Instance;

/// What Stage adds to a block.
typedef struct {
  void (*advance)(Instance* self, int64_t frame);  ///< in place of engine_advance()
  void (*sound_click)(Instance* self, ClickKind kind);
  bool (*reads)(const Instance* self, const Recording* recording);  ///< still, as it fades
} SoundHooks;

struct Instance {
  Session session;

  // Fixed once instantiated.
  const PortLayout* layout;
  const SoundHooks* sound;  ///< NULL in the MIDI plugin
  Uris uris;
  LV2_Atom_Forge types;
  LV2_Log_Logger logger;
  LV2_Worker_Schedule* worker;  ///< may be NULL

  // The audio thread's.
  const LV2_Atom_Sequence* midi_in;
  OutputPort midi_out, notify;
  const float* inputs[CONTROL_COUNT];  ///< each one's port, or else its own value
  float values[CONTROL_COUNT];         ///< in the last block
  float* outputs[CONTROL_COUNT];       ///< each one's port, or NULL
  bool next_beat_asked;
};

/// LV2's calls. `size` is that of the plugin's own struct, which begins with the Instance.
Instance* instance_new(size_t size, const PortLayout* layout, double rate_hz, const char* bundle,
                       const LV2_Feature* const* features);
void instance_connect_port(LV2_Handle handle, uint32_t port, void* data);
void instance_activate(LV2_Handle handle);
void instance_free(LV2_Handle handle);
