// Gives a listed song another timing, by its keys or a tempo map.
#pragma once

#include "app/edit/song_grid.h"

/// Its sections and its part stay where they are in the recording. A recording has one tempo map,
/// so any other song of the text that shares the map gets the same timing.
bool grid_change(const SongGrid* grid, const Timing* timing, ListText* text, int song,
                 Error* error);
