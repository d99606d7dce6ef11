// What `forebeat run` does in JACK's audio thread.
#pragma once

#include "app/cli/status_line.h"
#include "app/link/link_leader.h"
#include "app/rig/connections.h"
#include "app/rig/timebase.h"
#include "app/rig/window.h"
#include "base/dropout.h"
#include "host-test/host.h"

typedef struct {
  Host* host;
  jack_client_t* client;
  Connections connections;
  HostedWindow* window;  ///< NULL unless it was asked for,
  LinkLeader* link;      ///< as is this
  const Sequence* file;
  double length_s;  ///< of the file and its tail; infinity if there is no file
  bool is_master;

  atomic_bool connected;  ///< the file may begin
  atomic_bool freewheeling, played, quitting;
  atomic_int silenced_blocks;
  _Atomic(Latency) latency;
  Latest latest;
  LiveReport reports[LATEST_SIZE];

  // The audio thread's own.
  size_t next;
  int64_t start;
  bool in_time;                   ///< the last cycle ran, and not freewheeling
  jack_nframes_t expected_frame;  ///< JACK's frame time at the next cycle
  DropoutWatch dropouts;
  Readout display;
  Timebase timebase;
  float host_bpm;
} Live;

/// A JackProcessCallback, whose `data` is the Live.
int live_process(jack_nframes_t frames, void* data);
