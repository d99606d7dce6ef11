// The AudioWorklet's blocks, and the MIDI on its way to them and from them.
#pragma once

#include "app/devices/device_list.h"
#include "app/playback/live.h"

/// A message of Web MIDI, at a time by wall_now_s(). The only system exclusive one is
/// timecode's full frame.
typedef struct {
  double time_s;
  uint8_t size, bytes[10];
} TimedMessage;

/// A bit for the number of each port that one of ours is connected to. For any thread.
extern atomic_uint audio_connections[CLIENT_PORTS];

// For the player's thread.

/// From now on its blocks are run; or with NULL, none is. It waits for the block in hand.
void audio_thread_run(Live* live);

/// How long the microphone is held back, so that it comes in as late as MIDI does.
void audio_thread_delay_microphone(float delay_ms);

bool audio_thread_has_midi_out(void);

// For the app's worker.

void audio_thread_give_midi(TimedMessage message);

/// Gives the next to be sent, which lasts until the next call; or NULL.
const TimedMessage* web_take_midi(void);

unsigned web_connections(ClientPort own);

/// The worklet has no thread of Emscripten's, so it needs a stack of its own. Gives its top.
void* web_audio_stack(void);

// For the worklet.

/// Must come first.
void web_audio_attach(void);

/// A block of the microphone, followed by one for each of MOST_OF_A_KIND channels of the card.
float* web_audio_buffers(void);

void web_audio_block(int channels);
