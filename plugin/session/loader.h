// Everything that touches files or the heap once the engine is running. The audio thread asks for
// it with a LoadJob, which the host carries to another thread, and gets a LoadResult back.
//
// Ardour may restore while the engine runs, so nothing here touches what the audio thread owns.
#pragma once

#include <stdatomic.h>

#include "base/log.h"
#include "clip/song_source.h"
#include "session/saved_state.h"
#include "system/mutex.h"

typedef enum {
  JOB_OPEN,       ///< the clip or set list whose path is the text
  JOB_OPEN_AT,    ///< a set list at a song, with no check of the others; then its last good copy
  JOB_PICK,       ///< a song of the set list,
  JOB_PICK_NEXT,  ///< the same, ahead of its turn
  JOB_DECODE,     ///< some more of `Loader.decoding`
  JOB_LOG,        ///< the text, as an error
  JOB_WARN,
  JOB_FREE,  ///< only what every job does: frees what has been retired
} LoadJobKind;

/// It is sent only as far as the end of its texts.
typedef struct {
  LoadJobKind kind;
  int song;
  int alone;      ///< of JOB_PICK, as for song_source_pick()
  unsigned list;  ///< the loading of the set list that the song's number is from
  char text[PATH_SIZE + SHORT_PATH_SIZE];  ///< and after its end, a second
} LoadJob;

/// What has been loaded, on its way to the audio thread and then back to be freed.
typedef struct LoadResult {
  SavedState state;   ///< from a job, only the clip's files and the song's number
  unsigned restores;  ///< counts them; 0 if it is from a job
  bool is_next;       ///< the clip was loaded ahead, to follow the present one
  Clip* clip;
  Renumbering renumbering;  ///< in place of a clip, for a set list that was opened again
  Error error;
  struct LoadResult* next;
} LoadResult;

/// The state as of a number of restores.
typedef struct {
  SavedState state;
  unsigned restores;
} Snapshot;

typedef struct {
  Log log;
  ClipFiles own_clip;
  Mutex lock;  ///< over the source, between jobs and restores
  SongSource source;
  Snapshot last_restored;  ///< for the thread that saves and restores

  // Shared with the audio thread.
  _Atomic(LoadResult*) restored;  ///< until it takes it
  _Atomic(LoadResult*) retired;   ///< a list, to be freed
  _Atomic(Clip*) retired_clips;
  _Atomic(Recording*) decoding;  ///< a share in one, until some more of it is decoded
} Loader;

/// `loader` must be zeroed. `bundle` is the folder that has the built-in clips.
void loader_init(Loader* loader, Log log, const char* bundle);
void loader_free(Loader* loader);

/// The clip that plays until another is chosen, or NULL. Call it before the engine runs.
Clip* loader_open_own_clip(Loader* loader);

/// Gives a result for the audio thread, or NULL if there is nothing to tell. Returns false if
/// memory runs out.
bool loader_work(Loader* loader, const LoadJob* job, LoadResult** result);

/// Loads a saved state's clip, and leaves both for the audio thread. `damage` says what could not
/// be read, or is NULL. A host that does no jobs must ask for `all_audio`. Returns false if memory
/// runs out.
bool loader_restore(Loader* loader, const SavedState* state, const char* damage, bool all_audio);

/// Frees a list of them, with their clips.
void load_results_free(LoadResult* result);

// The rest is for the audio thread.

/// What has been restored since it last asked, or NULL.
LoadResult* loader_take_restored(Loader* loader);

/// Each hands something back, to be freed with the next job. The clips are a list.
void loader_retire(Loader* loader, LoadResult* result);
void loader_retire_clips(Loader* loader, Clip* clips);
