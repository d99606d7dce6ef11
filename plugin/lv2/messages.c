#include "lv2/messages.h"

#include "session/loading.h"

void messages_receive(Session* session, const Uris* uris, const LV2_Atom_Forge* types,
                      const LV2_Atom* atom) {
  Text text = TEXTS;
  const char* value = read_text(types, uris, atom, &text);
  if (value) loading_set_text(session, text, value);
  const LV2_Atom_Object* position = as_object(types, atom, uris->time_position);
  const LV2_Atom* bpm = position ? object_property(position, uris->time_bpm) : NULL;
  if (bpm && bpm->type == types->Float && bpm->size == sizeof(float)) {
    engine_hint_tempo(session->engine, ((const LV2_Atom_Float*)bpm)->body);
  }
  if (as_object(types, atom, uris->patch_get)) session->unsent_texts = ALL_TEXTS;
  const bool watches = as_object(types, atom, uris->watch) != NULL;
  if (watches || as_object(types, atom, uris->leave)) {
    readout_watch(&session->readouts, session->engine, watches);
  }
}
