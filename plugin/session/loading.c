#include "session/loading.h"

#include <string.h>

static bool schedule_texts(Session* session, LoadJobKind kind, int song, const char* text,
                           const char* second) {
  LoadJob job;
  job.kind = kind;
  job.song = song;
  job.alone = kind == JOB_PICK ? session->engine->beat.clips.alone : 0;
  job.list = session->engine->beat.clips.info.list;
  const size_t size = (size_t)(stpcpy(stpcpy(job.text, text) + 1, second) - (char*)&job) + 1;
  return session->host.schedule(session->host.context, &job, size);
}

static bool schedule_for(Session* session, LoadJobKind kind, int song, const char* text) {
  return schedule_texts(session, kind, song, text, "");
}

static bool schedule(Session* session, LoadJobKind kind, const char* text) {
  return schedule_for(session, kind, 0, text);
}

static void show_error(Session* session, const char* error) {
  memcpy(session->error.text, error, strlen(error) + 1);
  session_send_text(session, TEXT_ERROR);
}

static void refuse(Session* session, const char* error) {
  show_error(session, error);
  schedule(session, JOB_LOG, error);
}

static void accept_change(Session* session) {
  session_modify(session);
  show_error(session, "");
}

void loading_set_text(Session* session, Text text, const char* value) {
  const char* refusal = text_refusal(text, value);
  session_send_text(session, text);  // a refused value is answered with the one that still holds
  if (refusal) {
    refuse(session, refusal);
  } else if (text == TEXT_CLIP && !schedule(session, JOB_OPEN, value)) {
    refuse(session, "Cannot load the clip: the host offers no worker thread");
  } else if (text == TEXT_OSC_HOST) {
    memcpy(session->current.state.osc_host, value, strlen(value) + 1);
    osc_target_note_host(&session->osc_target);
    accept_change(session);
  } else if (text == TEXT_PADS) {
    pads_parse(&session->engine->pads, value);
    accept_change(session);
  }
}

void loading_open_list(Session* session, const char* path, const char* last_good, int song) {
  schedule_texts(session, JOB_OPEN_AT, song, path, last_good);
}

void loading_texts(const Session* session, char pads[PADS_TEXT_SIZE], const char* values[TEXTS]) {
  const SavedState* state = &session->current.state;
  pads_format(&session->engine->pads, pads);
  values[TEXT_CLIP] = *state->clip.path ? state->clip.path : session->loader.own_clip.path;
  values[TEXT_OSC_HOST] = state->osc_host;
  values[TEXT_PADS] = pads;
  values[TEXT_ERROR] = session->error.text;
}

// One that has gone bad is tried again when its turn comes.
static void take_next(Session* session, LoadResult* result) {
  if (*result->error.text) {
    show_error(session, result->error.text);
    clip_slots_offer_next(&session->engine->beat.clips, NULL);
  } else if (result->clip) {
    clip_slots_offer_next(&session->engine->beat.clips, result->clip);
    result->clip = NULL;
  }
}

static void take_present(Session* session, LoadResult* result) {
  SavedState* state = &session->current.state;
  if (result->restores) {
    *state = result->state;
    session->current.restores = result->restores;
    engine_restore(session->engine, &state->pads, &state->song);
    osc_target_note_host(&session->osc_target);
    session->unsent_texts = ALL_TEXTS;
  } else if (result->renumbering.new_list) {
    session->clip_is_new = true;
    engine_renumber_songs(session->engine, &result->renumbering);
  } else if (result->clip) {
    session->clip_is_new |= result->clip->info.list != session->engine->beat.clips.info.list ||
                            !result->clip->info.count;
    state->clip = result->state.clip;
    session_send_text(session, TEXT_CLIP);
    session->modified = true;
  }
  // A chosen file that is bad leaves the old clip playing. A song whose clip is missing is silent,
  // since the last song's clip would be worse.
  if (result->clip || result->restores) engine_offer_clip(session->engine, result->clip);
  if (result->clip) session->notice = NULL;
  if (result->clip && !result->restores) {
    state->song_number = session->engine->beat.clips.info.number;
  }
  result->clip = NULL;
  session->unpublished = true;
  show_error(session, result->error.text);
}

static void take_result(Session* session, LoadResult* result) {
  (result->is_next ? take_next : take_present)(session, result);
  loader_retire(&session->loader, result);
}

void loading_receive(Session* session, LoadResult* result) {
  LoadResult** last = &session->results;
  while (*last) last = &(*last)->next;
  *last = result;
}

void loading_collect(Session* session) {
  LoadResult* restored = loader_take_restored(&session->loader);
  if (restored) take_result(session, restored);
  while (session->results) {
    LoadResult* result = session->results;
    session->results = result->next;
    take_result(session, result);
  }
}

// A recording that is fading out must last. One that the present clip shares will last anyway.
static void ask_to_free_clips(Session* session) {
  ClipSlots* clips = &session->engine->beat.clips;
  const Recording* kept = clips->clip ? clips->clip->recording : NULL;
  for (const Clip* clip = clips->retired; clip; clip = clip->next) {
    const Recording* const held[] = {clip->recording, clip->replaced};
    for (int i = 0; i < COUNT_OF(held); i++) {
      if (held[i] != kept && session->host.is_reading(session->host.context, held[i])) return;
    }
  }
  if (!clips->retired) return;
  loader_retire_clips(&session->loader, clip_slots_take_retired(clips));
  schedule(session, JOB_FREE, "");
}

// A recording is decoded a piece at a time, so that the worker is soon free for another song.
static void ask_for_sound(Session* session) {
  const ClipSlots* clips = &session->engine->beat.clips;
  const Clip* clip = clip_slots_newest(clips);
  if (clip && recording_is_whole(clip->recording)) clip = clips->edited;
  if (!clip || recording_is_whole(clip->recording) || atomic_load(&session->loader.decoding)) {
    return;
  }
  atomic_store(&session->loader.decoding, recording_share(clip->recording));
  // The clip still has its own share, so nothing is freed here.
  if (!schedule(session, JOB_DECODE, "")) {
    recording_release(atomic_exchange(&session->loader.decoding, NULL));
  }
}

static void ask_for_songs(Session* session) {
  ClipSlots* clips = &session->engine->beat.clips;
  if (clips->wanted != NO_SONG && schedule_for(session, JOB_PICK, clips->chosen, "")) {
    clips->wanted = NO_SONG;
  }
  if (clips->wants_next && schedule_for(session, JOB_PICK_NEXT, clip_slots_after(clips, 1), "")) {
    clips->wants_next = false;
  }
}

static void say_why_unheard(Session* session) {
  static const char NO_TEMPO[] =
      "The clip has no tempo, so it is silent: set Clip tempo (clip_bpm), or name it like \"song "
      "124bpm.wav\"";
  static const char NOT_BACKING[] =
      "The clip is not heard, because Player is Click: choose Backing";
  const Engine* engine = session->engine;
  const Clip* clip = clip_slots_newest(&engine->beat.clips);
  if (engine->settings.player != PLAYER_CLICK) session->clip_is_new = false;
  const bool has_sound = clip && !clip->is_unheard && (clip->recording || clip->notes.channels);
  const bool is_unplayed = session->clip_is_new && has_sound;
  const char* notice = tempo_map_is_missing(&engine->beat.tempo_map) ? NO_TEMPO
                       : is_unplayed                                 ? NOT_BACKING
                                                                     : NULL;
  session->readouts.next.clip_unplayed = is_unplayed;
  if (notice == session->notice) return;
  if (session->notice && !strcmp(session->error.text, session->notice)) show_error(session, "");
  session->notice = notice;
  if (notice == NO_TEMPO) refuse(session, notice);
  if (notice != NOT_BACKING) return;
  if (!*session->error.text) show_error(session, notice);
  schedule(session, JOB_WARN, notice);
}

void loading_ask(Session* session) {
  ask_to_free_clips(session);
  ask_for_songs(session);
  ask_for_sound(session);
  say_why_unheard(session);
}
