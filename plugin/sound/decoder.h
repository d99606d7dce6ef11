// Reads audio files with libsndfile, and brings them to the host's rate with soxr.
#pragma once

#include "show/recording.h"

/// In stereo at 48 kHz, an hour takes 690 MB.
enum { LONGEST_RECORDING_HOURS = 3 };

/// An MP3's stated length may be this much more than it has.
static const double MISSING_S = 0.25;

extern const Decoder SOUND_FILES;
