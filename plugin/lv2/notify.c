#include "lv2/notify.h"

#include "session/loading.h"

enum { MESSAGE_OVERHEAD = 96 };  // bytes of a patch:Set event, besides its text

// An event is only begun if all of it fits: half of one would corrupt the sequence.
static bool begin_event(const Session* session, LV2_Atom_Forge* forge, size_t size) {
  return forge->offset + size + MESSAGE_OVERHEAD <= forge->size &&
         lv2_atom_forge_frame_time(forge, session_offset(session) - 1);
}

static void write_texts(Instance* self, LV2_Atom_Forge* forge) {
  Session* session = &self->session;
  char pads[PADS_TEXT_SIZE];
  const char* values[TEXTS];
  loading_texts(session, pads, values);
  for (Text text = 0; text < TEXTS; text++) {
    if (!(session->unsent_texts & 1U << text)) continue;
    if (!begin_event(session, forge, strlen(values[text]))) continue;
    forge_text(forge, &self->uris, text, values[text]);
    session->unsent_texts &= ~(1U << text);
  }
}

static void write_struct(LV2_Atom_Forge* forge, LV2_URID type, const void* body, uint32_t size) {
  lv2_atom_forge_atom(forge, size, type);
  lv2_atom_forge_write(forge, body, size);
}

void notify_write(Instance* self, OutputPort* port, const Status* status) {
  Session* session = &self->session;
  const bool readout_due = readout_is_due(&session->readouts, session->engine);
  const bool has_news =
      session->unsent_texts || session->modified || self->next_beat_asked || readout_due;
  if (!port->room || !has_news) return;

  LV2_Atom_Forge forge = self->types;
  output_port_open_forge(port, &forge);
  if (session->unsent_texts) write_texts(self, &forge);
  if (session->modified && begin_event(session, &forge, 0)) {
    session->modified = !forge_signal(&forge, self->uris.state_changed);
  }
  if (self->next_beat_asked && begin_event(session, &forge, sizeof(NextBeat))) {
    const NextBeat next_beat = next_beat_of(session->engine, status);
    write_struct(&forge, self->uris.next_beat, &next_beat, sizeof next_beat);
    self->next_beat_asked = false;
  }
  if (readout_due && begin_event(session, &forge, sizeof(Readout))) {
    Readout readout;
    readout_take(&session->readouts, session->engine, status, &readout);
    write_struct(&forge, self->uris.display, &readout, sizeof readout);
  }
  output_port_close_forge(port, &forge);
}
