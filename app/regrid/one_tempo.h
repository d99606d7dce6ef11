// Fits one exact tempo to a song, when the user knows that it keeps to one.
#pragma once

#include "app/analysis/beat_network.h"
#include "app/edit/song_grid.h"

// Each fills an empty timing. The tempo is near the old one, and bar lines stay where most were.

/// The song must have been opened at ANALYSIS_RATE_HZ.
bool one_tempo_fit(const SongGrid* song, Timing* timing, Error* error);

/// The same, by the chances of a beat in its recording. Returns false if memory runs out.
bool one_tempo_fit_by(const Frames* chances, const Timing* old, Timing* timing);
