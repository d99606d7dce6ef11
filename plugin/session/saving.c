#include "session/saving.h"

// A song that was loaded ahead takes over with no result from the loader.
static void note_song(Session* session) {
  const SongInfo* info = &session->engine->beat.clips.info;
  const int number = max_int(info->number, 0);
  if (!info->count || number == session->current.state.song_number) return;
  session->current.state.song_number = number;
  session_modify(session);
}

static void note_pads(Session* session) {
  if (session->pads_version == session->engine->pads_version) return;
  session->pads_version = session->engine->pads_version;
  session_modify(session);
  session_send_text(session, TEXT_PADS);
}

void saving_publish(Session* session) {
  const Engine* engine = session->engine;
  note_song(session);
  note_pads(session);
  if (!session->unpublished && session->song_version == engine->beat.song_version) return;
  session->unpublished = false;
  session->song_version = engine->beat.song_version;
  session->current.state.pads = engine->pads;
  session->current.state.song = engine->beat.song;
  session->snapshots[session->published.writing] = session->current;
  latest_publish(&session->published);
}

// The audio thread may not have taken the last restore yet.
const SavedState* saving_state(Session* session) {
  latest_fetch(&session->published);
  const Snapshot* running = &session->snapshots[session->published.reading];
  const Snapshot* restored = &session->loader.last_restored;
  return running->restores == restored->restores ? &running->state : &restored->state;
}
