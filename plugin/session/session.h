// The engine with what any host needs around it: clips that load on other threads, state to save,
// OSC, and what a window shows. block.h runs it, and loading.h and saving.h keep it supplied.
#pragma once

#include "base/dropout.h"
#include "base/handoff.h"
#include "session/loader.h"
#include "session/osc_target.h"
#include "session/status.h"
#include "session/texts.h"
#include "system/wall_clock.h"

enum { ALL_TEXTS = (1U << TEXTS) - 1 };

/// What the host does for it. Each but `log` is called on the audio thread.
typedef struct {
  void* context;
  WriteMidi write_midi;  ///< at session_offset()
  void (*sound_click)(void* context, ClickKind kind);
  void (*say)(void* context, Utterance utterance);
  bool (*is_reading)(void* context, const Recording* recording);     ///< still, as it fades
  bool (*schedule)(void* context, const LoadJob* job, size_t size);  ///< for loader_work()
  void (*note_hit)(void* context, Hit hit);
  Log log;
} SessionHost;

typedef struct {
  SessionHost host;
  Engine* engine;
  OscSender* sender;
  Loader loader;

  // The audio thread's.
  int64_t block_start;
  bool restart;
  DropoutWatch dropouts;
  WallClock wall_clock;
  double backlog_until_s;  ///< by that
  OscTarget osc_target;
  ReadoutFeed readouts;
  LoadResult* results;  ///< of jobs, oldest first
  Snapshot current;
  uint32_t pads_version, song_version;  ///< the engine's, as of `current`
  bool unpublished;                     ///< `current` has changed
  bool modified;                        ///< the host has yet to hear that there is more to save
  unsigned unsent_texts;                ///< a bit for each that the host has yet to hear
  Error error;
  bool clip_is_new;    ///< it was chosen while the click was the player, as that still is
  const char* notice;  ///< why the clip is not heard, as the user has been told; or NULL

  // From the audio thread to the one that saves.
  Latest published;
  Snapshot snapshots[LATEST_SIZE];
} Session;

/// `session` must be zeroed, and is to be freed whether or not memory runs out. `bundle` is the
/// folder that has the built-in clips. Neither is for the audio thread.
bool session_init(Session* session, SessionHost host, double rate_hz, const char* bundle);
void session_free(Session* session);

// The rest is real-time safe.

/// The present frame of the block. What fell in lost time comes at its start.
static inline uint32_t session_offset(const Session* session) {
  const int64_t offset = session->engine->frame - session->block_start;
  return offset > 0 ? (uint32_t)offset : 0;
}

static inline void session_send_text(Session* session, Text text) {
  session->unsent_texts |= 1U << text;
}

/// Notes a change that the user would want saved.
static inline void session_modify(Session* session) {
  session->unpublished = session->modified = true;
}
