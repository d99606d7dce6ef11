// Messages to the host and the window, as events at the end of a block. Real-time safe.
#pragma once

#include "lv2/uris.h"
#include "session/session.h"

/// Says which texts have changed, and that there is more to save. What does not fit waits.
void notify_changes(Session* session, const Uris* uris, LV2_Atom_Forge* forge);

bool notify_has_room(const LV2_Atom_Forge* forge, size_t size);

/// There must be room for it.
void notify_readout(const Session* session, const Uris* uris, LV2_Atom_Forge* forge,
                    const Readout* readout);
