// What the plugins have in common, which is all but Stage's sound. lv2/entry has each one's
// entry point.
#pragma once

#include <lv2/log/logger.h>
#include <lv2/worker/worker.h>
#include <pthread.h>

#include "base/dropout.h"
#include "base/handoff.h"
#include "base/wall_clock.h"
#include "engine/controls.h"
#include "engine/engine.h"
#include "lv2/port_layout.h"
#include "lv2/state.h"
#include "osc/sender.h"
#include "session/readout.h"
#include "setlist/library.h"

/// What another thread has loaded, on its way to the audio thread and then back to be freed.
typedef struct Delivery {
  Session session;  ///< from the worker, only the clip's path and the song's number
  bool restored;
  bool is_next;     ///< the clip was loaded ahead, to follow the present one
  unsigned number;  ///< counts the restores
  Clip* clip;
  char error[ERROR_SIZE];
  struct Delivery* next;
} Delivery;

/// The session as of a number of restores.
typedef struct {
  Session session;
  unsigned restores;
} Snapshot;

typedef struct {
  LV2_Atom_Sequence* sequence;  ///< may be NULL
  uint32_t room;                ///< bytes for events in this block
} Output;

typedef struct Instance Instance;

/// What Stage adds to a block.
typedef struct {
  void (*advance)(Instance* self, int64_t frame);  ///< in place of engine_advance()
  void (*sound_click)(Instance* self, ClickKind kind);
  bool (*reads)(const Instance* self, const Recording* recording);  ///< still, as it fades
} SoundHooks;

struct Instance {
  // Fixed once instantiated.
  const PortLayout* layout;
  const SoundHooks* sound;  ///< NULL in the MIDI plugin
  Uris uris;
  LV2_Atom_Forge types;
  LV2_Log_Logger logger;
  LV2_Worker_Schedule* worker;  ///< may be NULL
  char own_clip_path[PATH_SIZE];
  OscSender* sender;

  // The audio thread's.
  const LV2_Atom_Sequence* midi_in;
  Output midi_out, notify;
  const float* inputs[CONTROL_COUNT];  ///< each one's port, or else its own value
  float values[CONTROL_COUNT];         ///< in the last block
  float* outputs[CONTROL_COUNT];       ///< each one's port, or NULL
  Engine* engine;
  int64_t block_start;
  Snapshot current;
  uint32_t pads_version, song_version;
  bool session_changed, restart;
  Delivery* answers;  ///< from the worker, oldest first
  char error[ERROR_SIZE];
  bool clip_is_new;    ///< it was chosen while the click was the player, as that still is
  const char* notice;  ///< why the clip is not heard, as the user has been told; or NULL
  unsigned untold;     ///< a bit for each Text that the host has yet to hear
  bool dirty;          ///< the host has yet to hear that the state changed
  bool next_beat_asked;

  DropoutWatch dropouts;
  WallClock wall_clock;
  Destination aimed;
  int64_t aim_frame;  ///< when to look at the destination again

  Readout display;
  int64_t watched_until, display_frame;

  // Between threads.
  _Atomic(Delivery*) arriving;  ///< from restore()
  _Atomic(Delivery*) retired;   ///< a list, to be freed
  _Atomic(Clip*) retired_clips;
  _Atomic(Recording*) decoding;  ///< a share in one, until the worker has decoded some more of it
  Latest published;
  Snapshot snapshots[LATEST_SIZE];

  // The worker's and restore's, under the lock.
  pthread_mutex_t lock;
  Library library;

  // Save's and restore's.
  Snapshot restored;
};

/// LV2's calls. `size` is that of the plugin's own struct, which begins with the Instance.
Instance* instance_new(size_t size, const PortLayout* layout, double rate_hz, const char* bundle,
                       const LV2_Feature* const* features);
void instance_connect_port(LV2_Handle handle, uint32_t port, void* data);
void instance_activate(LV2_Handle handle);
void instance_free(LV2_Handle handle);
const void* instance_extension_data(const char* uri);

/// The present frame of the block. What fell in lost time comes at its start.
static inline uint32_t instance_offset(const Instance* self) {
  const int64_t offset = self->engine->frame - self->block_start;
  return offset > 0 ? (uint32_t)offset : 0;
}

static inline void tell_host(Instance* self, Text text) { self->untold |= 1U << text; }
