// A song's recording with its grid as a click, to check the one by the other.
#pragma once

#include "app/edit/song_grid.h"

/// Writes a stereo WAV file; "-" is standard output.
bool click_preview_write(const SongGrid* song, const BeatGrid* grid, const char* path,
                         Error* error);
