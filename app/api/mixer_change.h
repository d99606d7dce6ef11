// Changes a song's stems as the API has them: their kinds, outputs and levels, but never which
// files they are.
#pragma once

#include "app/edit/list_text.h"
#include "app/json/json.h"

/// `stems` has an object for each of the song's stems, and `with_clip` for a recorded clip too.
bool mixer_change(ListText* text, int song, const cJSON* stems, bool with_clip, Error* error);
