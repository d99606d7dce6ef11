// A learned bar as text, for saved state. docs/state.md has the format. Not for the audio thread.
#pragma once

#include "groove/groove.h"

enum { GROOVE_TEXT_SIZE = 8 + sizeof " 55:7:127:127:100:-250" * MOST_BEATS * SLOTS * DRUMS };

void groove_text_format(const Bar* bar, char text[GROOVE_TEXT_SIZE]);

/// Returns false, and leaves the bar empty, if the text is damaged.
bool groove_text_parse(Bar* bar, const char* text);
