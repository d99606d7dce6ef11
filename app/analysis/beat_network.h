// The network that says how likely each frame is to have a beat, and a downbeat. It is a stack of
// dilated convolutions, and hears ten seconds each way.
#pragma once

#include "app/analysis/beat_features.h"

enum { BEAT_WIDTH = 64, BEAT_LAYERS = 16, BEAT_TAPS = 5 };

/// The columns of what it says. The last is for 6/8 and its like, at every frame.
typedef enum { BEAT_CHANCE, DOWNBEAT_CHANCE, COMPOUND_CHANCE, CHANCES } Chance;

/// Frees the spectra. Returns false if memory runs out.
bool beat_chances(Spectra* spectra, Frames* chances);

/// Between frames it goes in a straight line. Outside them it is 0.
float chance_at(const Frames* chances, Chance chance, double time_s);

/// The highest within a frame of that time.
float chance_near(const Frames* chances, Chance chance, double time_s);

/// Of the whole recording: the mean at its beats.
float compound_chance(const Frames* chances);
