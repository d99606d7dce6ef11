// What the beat network is told of each frame: attacks, and changes of notes and harmony. None
// depends on the recording's level, and none names a pitch, so they say the same in any key.
#pragma once

#include "app/analysis/spectrogram.h"

enum { BEAT_FEATURES = 84 };

/// Frees the spectra. Returns false if memory runs out.
bool beat_features(Spectra* spectra, Frames* features);
