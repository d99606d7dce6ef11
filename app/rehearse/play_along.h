// Makes a recording's grid from the beats of a drummer who played along with it.
#pragma once

#include "app/edit/song_grid.h"
#include "app/rehearse/take_beats.h"

/// The take's times are the recording's, and its beats have their places. Fills an empty timing.
bool play_along_timing(const TakeBeats* beats, const SongGrid* recording, Timing* timing,
                       Error* error);
