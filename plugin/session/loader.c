#include "session/loader.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

void loader_init(Loader* loader, Log log, const char* bundle) {
  const char* slash = *bundle && bundle[strlen(bundle) - 1] == '/' ? "" : "/";
  (void)snprintf(loader->own_clip.path, PATH_SIZE, "%s%sclips/rock.mid", bundle, slash);
  loader->source.built_in = loader->own_clip.path;
  loader->log = log;
  mutex_init(&loader->lock);
}

void load_results_free(LoadResult* result) {
  while (result) {
    LoadResult* next = result->next;
    clip_free(result->clip);
    free(result);
    result = next;
  }
}

static void free_retired(Loader* loader) {
  load_results_free(atomic_exchange(&loader->retired, NULL));
  clip_free(atomic_exchange(&loader->retired_clips, NULL));
}

void loader_free(Loader* loader) {
  load_results_free(atomic_load(&loader->restored));
  free_retired(loader);
  recording_release(atomic_load(&loader->decoding));
  song_source_close(&loader->source);
  mutex_free(&loader->lock);
}

Clip* loader_open_own_clip(Loader* loader) {
  Error error = {0};
  Clip* clip = song_source_open(&loader->source, &loader->own_clip, 0, CHECK_EVERY_SONG, &error);
  if (*error.text) log_write(loader->log, LOG_WARNING, "%s", error.text);
  return clip;
}

static void report(const Loader* loader, LoadResult* result, const char* error) {
  if (!*error) return;
  fail(&result->error, "%s", error);
  log_write(loader->log, LOG_ERROR, "%s", error);
}

static void open_clip(Loader* loader, ListCheck check, LoadResult* result) {
  SavedState* state = &result->state;
  Error error = {0};
  // A host may hand over links in a temporary folder.
  file_follow_links(state->clip.path);
  file_follow_links(state->clip.midi_path);
  if (!file_is_there(state->clip.midi_path) && file_is_there(state->clip.path)) {
    *state->clip.midi_path = '\0';  // the user has taken it away
  }
  clip_files_pair(&state->clip);
  const ClipFiles* files = *state->clip.path ? &state->clip : &loader->own_clip;
  if (!strcmp(files->path, loader->source.path)) {  // it has been edited
    song_source_reopen(&loader->source, check, &result->renumbering, &error);
  } else {
    result->clip = song_source_open(&loader->source, files, state->song_number, check, &error);
  }
  report(loader, result, error.text);
}

static void pick_song(Loader* loader, int alone, LoadResult* result) {
  Error error = {0};
  memcpy(result->state.clip.path, loader->source.path, PATH_SIZE);
  result->clip = song_source_pick(&loader->source, result->state.song_number, alone, &error);
  report(loader, result, error.text);
}

static void decode(const Loader* loader, Recording* recording, LoadResult* result) {
  Error error = {0};
  recording_decode(recording, &error);
  report(loader, result, error.text);
}

bool loader_restore(Loader* loader, const SavedState* state, const char* damage, bool all_audio) {
  free_retired(loader);
  LoadResult* result = calloc(1, sizeof *result);
  if (!result) return false;
  result->state = *state;
  result->restores = loader->last_restored.restores + 1;
  if (damage) report(loader, result, damage);
  mutex_lock(&loader->lock);
  song_source_close(&loader->source);
  open_clip(loader, CHECK_EVERY_SONG, result);
  Recording* recording = result->clip ? result->clip->recording : NULL;
  while (all_audio && !recording_is_whole(recording)) decode(loader, recording, result);
  mutex_unlock(&loader->lock);
  loader->last_restored = (Snapshot){result->state, result->restores};
  load_results_free(atomic_exchange(&loader->restored, result));
  return true;
}

static void load(Loader* loader, const LoadJob* job, LoadResult* result) {
  if (job->kind == JOB_DECODE) {
    decode(loader, atomic_load(&loader->decoding), result);
    recording_release(atomic_exchange(&loader->decoding, NULL));
    return;
  }
  text_copy(result->state.clip.path, PATH_SIZE, job->text);
  result->is_next = job->kind == JOB_PICK_NEXT;
  result->state.song_number = job->song;
  mutex_lock(&loader->lock);
  if (job->kind == JOB_OPEN || job->kind == JOB_OPEN_AT) {
    const ListCheck check = {.is_text_only = job->kind == JOB_OPEN_AT,
                             .last_good = job->text + strlen(job->text) + 1};
    open_clip(loader, check, result);
  } else if (job->list == loader->source.lists) {
    pick_song(loader, job->alone, result);
  }
  mutex_unlock(&loader->lock);
}

bool loader_work(Loader* loader, const LoadJob* job, LoadResult** result) {
  *result = NULL;
  free_retired(loader);
  if (job->kind == JOB_LOG) log_write(loader->log, LOG_ERROR, "%s", job->text);
  if (job->kind == JOB_WARN) log_write(loader->log, LOG_WARNING, "%s", job->text);
  if (job->kind > JOB_DECODE) return true;

  LoadResult* loaded = calloc(1, sizeof *loaded);
  if (!loaded) return false;
  load(loader, job, loaded);
  if (loaded->clip || loaded->renumbering.new_list || *loaded->error.text) {
    *result = loaded;
  } else {
    free(loaded);
  }
  return true;
}

LoadResult* loader_take_restored(Loader* loader) {
  return atomic_load(&loader->restored) ? atomic_exchange(&loader->restored, NULL) : NULL;
}

// Other threads only ever empty these two lists, so there is no need to retry.

void loader_retire(Loader* loader, LoadResult* result) {
  result->next = atomic_exchange(&loader->retired, NULL);
  atomic_store(&loader->retired, result);
}

void loader_retire_clips(Loader* loader, Clip* clips) {
  Clip* last = clips;
  while (last->next) last = last->next;
  last->next = atomic_exchange(&loader->retired_clips, NULL);
  atomic_store(&loader->retired_clips, clips);
}
