// Proposes sections for a song that has none: where the drumming changes, and which come again.
#pragma once

#include "app/rehearse/played_song.h"

/// Adds them to its form. Returns false if memory runs out.
bool section_search(PlayedSong* song);
