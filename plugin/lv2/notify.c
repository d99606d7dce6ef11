#include "lv2/notify.h"

#include <string.h>

#include "session/loading.h"

enum { MESSAGE_OVERHEAD = 96 };  // bytes of a patch:Set event, besides its text

bool notify_has_room(const LV2_Atom_Forge* forge, size_t size) {
  return forge->offset + size + MESSAGE_OVERHEAD <= forge->size;
}

// An event is only begun if all of it fits: half of one would corrupt the sequence.
static bool begin_event(const Session* session, LV2_Atom_Forge* forge, size_t size) {
  return notify_has_room(forge, size) &&
         lv2_atom_forge_frame_time(forge, session_offset(session) - 1);
}

static void write_texts(Session* session, const Uris* uris, LV2_Atom_Forge* forge) {
  char pads[PADS_TEXT_SIZE];
  const char* values[TEXTS];
  loading_texts(session, pads, values);
  for (Text text = 0; text < TEXTS; text++) {
    if (!(session->unsent_texts & 1U << text)) continue;
    if (!begin_event(session, forge, strlen(values[text]))) continue;
    forge_text(forge, uris, text, values[text]);
    session->unsent_texts &= ~(1U << text);
  }
}

void notify_changes(Session* session, const Uris* uris, LV2_Atom_Forge* forge) {
  if (session->unsent_texts) write_texts(session, uris, forge);
  if (session->modified && begin_event(session, forge, 0)) {
    session->modified = !forge_signal(forge, uris->state_changed);
  }
}

void notify_readout(const Session* session, const Uris* uris, LV2_Atom_Forge* forge,
                    const Readout* readout) {
  begin_event(session, forge, sizeof *readout);
  lv2_atom_forge_atom(forge, sizeof *readout, uris->display);
  lv2_atom_forge_write(forge, readout, sizeof *readout);
}
