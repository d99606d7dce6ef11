// Makes a recording: reads a song's audio files side by side, and mixes them into its buses.
#pragma once

#include "clip/recording.h"

extern const Decoder SOUND_FILES;
