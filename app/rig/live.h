// The plugin under JACK with all that the program adds to the minimal host: connections, latency, a
// file to play, the window, Link and the transport. For the main thread.
#pragma once

#include "app/rig/rig_options.h"
#include "host-test/host.h"

typedef struct Live Live;

/// How things stand, as of the last block.
typedef struct {
  Status status;
  SongReadout song;
  int link_peers;  ///< -1 without Link
} LiveReport;

/// There is one to a program. From here on, a signal that would end that ends only the playing.
Live* live_new(const RigOptions* options, Say say);

/// Returns the server's sample rate; or 0, having complained.
double live_join(Live* live);

/// Plays `file` as well as what comes in, and stops after `length_s`, which may be infinite.
/// Complains if it returns false.
bool live_start(Live* live, Host* host, const Sequence* file, double length_s);

/// Waits for a thirtieth of a second, and does the work that has come up. Returns false, without
/// doing so, once it is time to stop.
bool live_update(Live* live, LiveReport* report);

/// Ends every note. Complains, and returns false, if the server has gone.
bool live_stop(Live* live);

/// Leaves the server, after which the Host may be freed. If the server has gone, the program exits.
void live_close(Live* live);
