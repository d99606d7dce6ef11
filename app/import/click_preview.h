// A song's recording with its grid as a click, to check the one by the other.
#pragma once

#include "app/analysis/beat_grid.h"
#include "setlist/recording.h"

/// Decodes the rest of the recording, and writes a stereo WAV file; "-" is standard output.
/// Complains if it returns false.
bool click_preview_write(Recording* recording, const BeatGrid* grid, const char* path);
