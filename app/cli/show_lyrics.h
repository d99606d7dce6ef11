// `forebeat lyrics`: prints a song's lines as the stage would show them.
#pragma once

#include "base/error.h"

/// The song is given by its number, or the start of its title.
bool show_lyrics(const char* list_path, const char* song, Error* error);
