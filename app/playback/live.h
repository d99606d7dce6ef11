// A playback in real time, whatever devices drive it: orders in, and reports out.
#pragma once

#include "app/playback/live_report.h"
#include "app/playback/order.h"
#include "app/playback/output_delay.h"

enum { MOST_ORDERS = 32, MOST_PASSED_NOTES = 256 };

/// Is given each readout, on the audio thread.
typedef struct {
  void (*show)(void* context, Session* session, const Readout* readout);
  void* context;
} LiveWatcher;

typedef struct {
  // Set before the devices start.
  Playback* playback;
  const TestSignal* file;  ///< played as soon as it listens; or NULL
  double length_s;         ///< of the file and its tail; infinity if there is no file
  LiveWatcher watcher;     ///< may be zeroed

  // Set by the devices, on any thread.
  _Atomic(Latency) latency;  ///< for the processor to add to its lead
  _Atomic float midi_delay_ms, audio_delay_ms;
  atomic_bool listening;  ///< input and orders wait until this is set
  atomic_bool quitting;   ///< ends every note, and leaves it silent

  // Between the audio thread and one other.
  atomic_bool played;  ///< the file
  atomic_int silenced_blocks;
  Ring ring;
  Order orders[MOST_ORDERS];
  TakeFeed take;
  Latest latest;
  LiveReport reports[LATEST_SIZE];

  // The audio thread's own.
  bool is_heard, is_silenced;  ///< the present block
  SignalPlayer signal;
  LiveReport report;
  OutputDelay delay;
  int note_count;
  Message notes[MOST_PASSED_NOTES];  ///< that have come in during the present block
} Live;

/// Takes ownership of the playback, unless that is NULL, and starts its loader.
Live* live_new(Playback* playback, Error* error);
void live_free(Live* live);

/// Returns false if there is no room yet.
bool live_order(Live* live, const Order* order);

/// The latest. It lasts until the next call.
LiveReport* live_report(Live* live);

// The rest is for the audio thread. A block is live_begin(), each message in order, and live_end().

/// The playback's `mic` must be filled first. While it freewheels, time is not real.
void live_begin(Live* live, uint32_t frames, uint32_t lost_frames, bool freewheels);
void live_hear(Live* live, uint32_t offset, const uint8_t* bytes, size_t size);

/// `end_s` is the block's end by wall_now_s(). What goes out is then in the playback.
void live_end(Live* live, double end_s);
