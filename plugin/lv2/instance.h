// The plugin's instance, shared by the files of this folder.
#pragma once

#include <lv2/log/logger.h>
#include <lv2/worker/worker.h>

#include "engine/controls.h"
#include "engine/engine.h"
#include "lv2/display.h"
#include "lv2/session.h"
#include "osc/handoff.h"
#include "osc/sender.h"
#include "osc/wall_clock.h"

/// What another thread has loaded, on its way to the audio thread and then back to be freed.
typedef struct Delivery {
  Session session;  ///< from the worker, only the clip's path
  bool restored;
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
  // Fixed once instantiated.
  Uris uris;
  LV2_Atom_Forge types;
  LV2_Log_Logger logger;
  LV2_Worker_Schedule* worker;  ///< may be NULL
  char own_clip_path[PATH_SIZE];
  OscSender* sender;

  // The audio thread's.
  const LV2_Atom_Sequence* midi_in;
  LV2_Atom_Sequence *midi_out, *notify;
  float* ports[CONTROL_COUNT];
  uint32_t values[CONTROL_COUNT];  ///< their bits in the last block
  Settings settings;
  Engine* engine;
  bool restart;
  int64_t block_start;
  uint32_t midi_room;        ///< bytes for events in `midi_out`, in this block
  const uint8_t* receiving;  ///< the input message that the engine has been handed
  Snapshot current;
  uint32_t pads_version, song_version;
  bool session_changed;
  Delivery* answers;  ///< from the worker, oldest first
  char error[ERROR_SIZE];
  unsigned untold;  ///< a bit for each Text that the host has yet to hear
  bool dirty;       ///< the host has yet to hear that the state changed

  WallClock wall_clock;
  Destination aimed;
  int64_t aim_frame;  ///< when to look at the destination again

  Readout display;
  int64_t watched_until, display_frame;

  // Between threads.
  _Atomic(Delivery*) arriving;  ///< from restore()
  _Atomic(Delivery*) spent;     ///< a list, to be freed
  _Atomic(Clip*) spent_clips;
  Latest published;
  Snapshot snapshots[LATEST_SIZE];

  // Save's and restore's.
  Snapshot restored;
} Instance;

static inline void tell_host(Instance* self, Text text) { self->untold |= 1U << text; }
