// What the program adds to each block, on JACK's audio thread.
#pragma once

#include "app/link/link_leader.h"
#include "app/rig/live_report.h"
#include "app/rig/output_delay.h"
#include "app/rig/remote.h"
#include "app/rig/timebase.h"
#include "app/rig/window.h"
#include "host-test/jack_host.h"

/// Starts zeroed. The first group is set before the client starts.
typedef struct {
  Host* host;
  jack_client_t* client;
  const JackHost* jack;
  HostedWindow* window;    ///< NULL unless it was asked for,
  LinkLeader* link;        ///< as is this,
  Remote* remote;          ///< and this
  const TestSignal* file;  ///< played as soon as it listens; or NULL
  double length_s;         ///< of the file and its tail; infinity if there is no file
  bool is_master;

  // Shared with the main thread.
  _Atomic float midi_delay_ms, audio_delay_ms;
  atomic_bool played;
  atomic_int thread;  ///< the audio thread's id, or 0 until it has run
  Latest latest;
  LiveReport reports[LATEST_SIZE];

  // The audio thread's own.
  SignalPlayer takes;
  LiveReport report;
  Timebase timebase;
  float host_bpm;
  OutputDelay delay;
} LiveBlock;

BlockHooks live_block_hooks(LiveBlock* live);
