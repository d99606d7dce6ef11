// Forebeat's JACK client: its ports, and the one process callback.
//
// A processor cannot change its rate, though PipeWire can. So the processor keeps its own, and each
// cycle becomes a block of the same duration. Frames here are the processor's, unless they are a
// `cycle`.
#pragma once

#include <jack/jack.h>

#include "app/devices/device_list.h"
#include "app/jack/resampler.h"
#include "app/jack/timebase.h"
#include "app/link/link_leader.h"
#include "app/playback/live.h"

/// Starts zeroed. The first group is set before it starts.
typedef struct {
  jack_client_t* client;
  Live* live;
  LinkLeader* link;  ///< may be NULL
  bool is_master;    ///< of JACK's timebase

  jack_port_t* ports[CLIENT_PORTS];  ///< NULL for audio that is not in use
  atomic_bool freewheeling, server_gone;
  atomic_int thread;  ///< the audio thread's id, or 0 until it has run

  // The audio thread's own.
  bool in_time;                   ///< the last cycle ran, and not freewheeling
  jack_nframes_t expected_frame;  ///< JACK's frame time at the next cycle
  DropoutWatch dropouts;
  double owed_frames;  ///< the fraction of one that the cycles so far have left over
  Resampler resamplers[CLIENT_PORTS];
  Timebase timebase;
  float others_bpm;
} JackClient;

/// Registers the ports and activates the client.
bool client_start(JackClient* jack, Error* error);

/// Ends every note, and waits for the sound to fade. It is silent from then on.
void client_silence(JackClient* jack);

/// Whether or not it was started.
void client_close(JackClient* jack);
