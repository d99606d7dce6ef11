// Keeps a player running, and as the app's memory says that it should be; and keeps the memory at
// the player's place in the set. Any thread may use it. Only the two calls for the main thread
// wait for anything.
#pragma once

#include <pthread.h>

#include "app/rig/system/channel.h"
#include "app/server/memory.h"
#include "app/server/recorder.h"
#include "setlist/set_list.h"

/// The fields may be used while `lock` is held.
typedef struct {
  pthread_mutex_t lock;
  Memory memory;
  unsigned changes;  ///< to the memory, or to the devices
  PlayerClient client;
  Say say;

  // The open list.
  int songs;
  char titles[MOST_SONGS][NAME_SIZE];
  int64_t edition;

  // What the player has been told.
  Channel channel;
  PlayerSettings told;
  int64_t told_edition;
  double start_s;  ///< when to start another, if there is none

  // And what it has said.
  bool is_running;
  LiveReport report;  ///< zeroed unless it is
  double report_s;
  DeviceList devices;
  char complaint[NEWS_SIZE];  ///< since its last report
  char failure[NEWS_SIZE];    ///< why the last one ended; or empty
  Recorder recorder;
} Supervisor;

/// `supervisor` must be zeroed, but for its memory, `client` and `say`.
void supervisor_init(Supervisor* supervisor);

// For the main thread.

/// Waits a moment for the player to say something.
void supervisor_update(Supervisor* supervisor);
void supervisor_end(Supervisor* supervisor);

/// `edition` must change whenever the list or its files do.
void supervisor_take_list(Supervisor* supervisor, const char* path, const SetList* list,
                          int64_t edition);

// The rest need the lock to be held.

static inline bool supervisor_is_playing(const Supervisor* supervisor) {
  return supervisor->report.status.state != STATE_LISTENING;
}

/// To be called after a change to the memory.
void supervisor_apply(Supervisor* supervisor);

/// Makes a song the place in the set, from 0.
void supervisor_note_song(Supervisor* supervisor, int song);

Outcome supervisor_send(const Supervisor* supervisor, MessageKind kind, const void* body,
                        size_t size);
Outcome supervisor_command(const Supervisor* supervisor, RemoteKind kind, int number, float value,
                           const char* text);
