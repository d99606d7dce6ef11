// Runs a Host as a JACK client: its ports, its worker's thread, and the one process callback.
//
// A plugin cannot change its rate, though PipeWire can. So the plugin keeps its own, and each cycle
// becomes a block of the same duration. Frames here are the plugin's, unless they are a `cycle`.
#pragma once

#include <jack/jack.h>

#include "base/dropout.h"
#include "host-test/resampler.h"

typedef enum {
  CLIENT_MIDI_IN,
  CLIENT_MIC_IN,
  CLIENT_MIDI_OUT,
  CLIENT_AUDIO_OUT,  ///< the first of them
  CLIENT_PORTS = CLIENT_AUDIO_OUT + MOST_OUTPUTS
} ClientPort;

static inline bool client_port_is_input(ClientPort port) { return port < CLIENT_MIDI_OUT; }

static inline bool client_port_is_midi(ClientPort port) {
  return port == CLIENT_MIDI_IN || port == CLIENT_MIDI_OUT;
}

/// What a larger program adds to each block, on the audio thread. Any may be NULL.
typedef struct {
  void* context;
  /// May send what belongs at the block's start. `listening` says whether it will have any MIDI.
  void (*before)(void* context, bool listening);
  /// Sends its own MIDI that falls before a frame, so that it merges with JACK's.
  void (*send_midi_until)(void* context, int64_t frame);
  /// May change the output, before that goes to JACK.
  void (*after)(void* context, uint32_t frames, Latency latency);
} BlockHooks;

/// Starts zeroed. It must be static, since a dead server's threads may look at it during exit.
typedef struct {
  Host* host;
  jack_client_t* client;
  jack_port_t* ports[CLIENT_PORTS];  ///< NULL for audio that is not in use
  BlockHooks hooks;

  _Atomic(Latency) latency;  ///< for the plugin to add to its lead
  atomic_bool listening;     ///< MIDI input is dropped until this is set
  atomic_bool freewheeling, server_gone, quitting;
  atomic_int silenced_blocks;

  // The audio thread's own.
  bool in_time;                   ///< the last cycle ran, and not freewheeling
  jack_nframes_t expected_frame;  ///< JACK's frame time at the next cycle
  DropoutWatch dropouts;
  double owed_frames;  ///< the fraction of one that the cycles so far have left over
  Resampler resamplers[CLIENT_PORTS];
} JackHost;

/// Registers the ports and activates the client. Complains if it returns false.
bool jack_host_start(JackHost* jack, Host* host, jack_client_t* client, BlockHooks hooks);

/// Call it once the client is closed, whether or not it was started.
void jack_host_free(JackHost* jack);

/// Ends every note, and waits for the sound to fade. The plugin is silent from then on.
void jack_host_silence(JackHost* jack);
