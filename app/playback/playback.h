// A processor with the buffers and the loading that it needs: what `render`, `run` and the app's
// player each play through.
#pragma once

#include "midi/sequence.h"
#include "processor/processor.h"
#include "system/timed_thread.h"

enum { MIDI_OUT_BYTES = 1 << 15, MOST_LOADS = 16 };

typedef struct {
  Processor processor;
  double rate_hz;
  int outputs;           ///< of audio; 0 in a build without Stage
  int64_t frame;         ///< at which the present block begins, or else the next
  int64_t resume_frame;  ///< the end of the time that was last lost
  int events;            ///< that sequences have given to the present block
  Status status;         ///< as of the last block
  float mic[LONGEST_BLOCK], out[MOST_OUTPUTS][LONGEST_BLOCK];
  BlockEvent midi_room[MIDI_OUT_BYTES / sizeof(BlockEvent)];
  EventBuffer midi_out;  ///< of the last block

  void (*note_hit)(void* listener, Hit hit);  ///< on the audio thread; may be NULL
  void* listener;

  Log log;
  Error* refusal;  ///< takes the log's errors while a text is being set
  Ring asked, answered;
  LoadJob jobs[MOST_LOADS];
  LoadResult* results[MOST_LOADS];
  bool has_loader;
  TimedThread loader;
} Playback;

/// It has as many outputs as the controls ask for now. It freewheels until it is told otherwise, so
/// that OSC is not aimed before its destination has been set. `bundle` is as for a processor.
Playback* playback_new(double rate_hz, const float controls[CONTROL_COUNT], const char* bundle,
                       Log log, Error* error);
void playback_free(Playback* playback);

// These two are for before the first block, and wait for what they load.

bool playback_set_text(Playback* playback, Text text, const char* value, Error* error);
void playback_open_list(Playback* playback, const char* path, const char* last_good, int song);

/// Does the loading that is waiting. Not for the audio thread.
void playback_load(Playback* playback);

/// From now on a thread of its own does that.
bool playback_start_loader(Playback* playback, Error* error);

// The rest is for the audio thread.

/// Before a block: moves on by any time that was lost.
void playback_set_timing(Playback* playback, HostTiming timing);

/// `mic` must be filled first.
void playback_begin(Playback* playback, uint32_t frames);

/// Has it hear the events of a sequence from `*next` on that fall before `frame`, counted from
/// `start`. Notes that began in lost time are left out.
void playback_hear(Playback* playback, const Sequence* sequence, size_t* next, int64_t start,
                   int64_t frame);

void playback_end(Playback* playback);
