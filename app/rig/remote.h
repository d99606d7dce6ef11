// Carries commands from one other thread to the plugin, in order, and works its ports as a hand
// would.
#pragma once

#include "app/rig/take.h"
#include "session/song_request.h"

typedef enum {
  REMOTE_CONTROL,  ///< sets that of this number to the value, or presses it
  REMOTE_TEXT,     ///< sets the Text of this number
  REMOTE_SONG,     ///< as a SongRequest, with its list as the text and its purpose as the value
  REMOTE_INTERRUPTION,  ///< as a SongRequest has it, with the place
  REMOTE_TAKE,          ///< on the outputs whose bits the number has
} RemoteKind;

typedef struct {
  RemoteKind kind;
  int number;
  float value;
  double latest_s;         ///< by wall_now_s(), after which it is not obeyed; or 0 for a setting
  const TestSignal* take;  ///< it must last as long as the plugin runs
  Ramp place;
  char last_good[SHORT_PATH_SIZE];  ///< of a list
  char text[PADS_TEXT_SIZE];
} RemoteCommand;

enum { REMOTE_QUEUE_SIZE = 32 };

/// Starts zeroed.
typedef struct {
  Ring ring;
  RemoteCommand queue[REMOTE_QUEUE_SIZE];
  float* pressed;  ///< the trigger that the last block had on, or NULL
  unsigned late_presses;
} Remote;

/// Returns false if there is no room yet.
bool remote_send(Remote* remote, const RemoteCommand* command);

// These two are for the audio thread.

/// Call it at the start of each block.
void remote_deliver(Remote* remote, Host* host, SignalPlayer* takes, Latency latency);

/// Footswitches and the song change some settings, and a port acts only when it moves. So the ports
/// are made to follow what the block has just shown.
void remote_follow(Host* host, const Readout* display);
