// Puts bar lines on a run of beats: the likeliest meters and odd bars, by dynamic programming.
#pragma once

#include "app/analysis/beat_grid.h"
#include "app/analysis/frames.h"

/// `downbeat_nats` has the evidence that each beat is a downbeat. Sets their places, and `nats` to
/// how well those fit. Returns false if memory runs out.
bool find_bars(BeatGrid* grid, const float* downbeat_nats, double* nats);

/// The same by what the beat network says, with so many more nats for the first beat.
bool find_bars_in_music(BeatGrid* grid, const Frames* chances, float first_nats, double* nats);

/// What it says for a beat at this time being a downbeat.
float downbeat_nats_at(const Frames* chances, double time_s);
