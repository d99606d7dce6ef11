#include "lv2/messages.h"

#include "session/loading.h"

static void hear_position(Instance* self, const LV2_Atom_Object* position) {
  const LV2_Atom* bpm = object_property(position, self->uris.time_bpm);
  if (bpm && bpm->type == self->types.Float && bpm->size == sizeof(float)) {
    engine_hint_tempo(self->session.engine, ((const LV2_Atom_Float*)bpm)->body);
  }
}

static void hear_request(Session* session, const LV2_Atom* atom) {
  const SongRequest* request = (const SongRequest*)(atom + 1);
  if (atom->size == sizeof *request && memchr(request->list, '\0', sizeof request->list) &&
      memchr(request->last_good, '\0', sizeof request->last_good)) {
    loading_request_song(session, request);
  }
}

void messages_receive(Instance* self, const LV2_Atom* atom) {
  Session* session = &self->session;
  const Uris* uris = &self->uris;
  Text text = TEXTS;
  const char* value = read_text(&self->types, uris, atom, &text);
  const LV2_Atom_Object* position = as_object(&self->types, atom, uris->time_position);
  if (value) loading_set_text(session, text, value);
  if (atom->type == uris->song_request) hear_request(session, atom);
  if (position) hear_position(self, position);
  if (as_object(&self->types, atom, uris->patch_get)) session->unsent_texts = ALL_TEXTS;
  if (as_object(&self->types, atom, uris->next_beat)) self->next_beat_asked = true;
  const bool watches = as_object(&self->types, atom, uris->watch) != NULL;
  if (watches || as_object(&self->types, atom, uris->leave)) {
    readout_watch(&session->readouts, session->engine, watches);
  }
}
