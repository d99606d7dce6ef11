// Writes the plugin's sound as a 16-bit stereo WAV file. A failure shows in the file's ferror().
#pragma once

#include <stdint.h>
#include <stdio.h>

/// What the format's sizes can hold: six hours at 48 kHz.
enum { MOST_WAV_FRAMES = (UINT32_MAX - 64) / 4 };

void wav_begin(FILE* file, uint32_t rate_hz, uint32_t frames);

/// Returns their peak.
float wav_add(FILE* file, const float* left, const float* right, uint32_t frames);
