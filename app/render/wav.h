// Writes sound as a 16-bit WAV file. A failure shows in the file's ferror().
#pragma once

#include <stdio.h>

#include <stdint.h>

/// What the format's sizes can hold: six hours of stereo at 48 kHz.
static inline uint32_t wav_most_frames(int channels) {
  return (UINT32_MAX - 64) / (2 * (uint32_t)channels);
}

void wav_begin(FILE* file, uint32_t rate_hz, int channels, uint32_t frames);

void wav_add_sample(FILE* file, float sample);
