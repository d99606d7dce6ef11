// Messages from the host and the window: all input but MIDI and controls. Real-time safe.
#pragma once

#include "lv2/uris.h"
#include "session/session.h"

void messages_receive(Session* session, const Uris* uris, const LV2_Atom_Forge* types,
                      const LV2_Atom* atom);
