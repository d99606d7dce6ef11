// Reads one audio file with libsndfile, and brings it to another rate with soxr. Not for the audio
// thread.
#pragma once

#include <stdint.h>

#include "base/load_error.h"

/// In stereo at 48 kHz, an hour takes 690 MB.
enum { LONGEST_RECORDING_HOURS = 3 };

/// An MP3's stated length may be this much more than it has.
static const double MISSING_S = 0.25;

typedef struct AudioReader AudioReader;

/// Checks the file, and reads none of its sound. Returns NULL on failure.
AudioReader* audio_reader_open(const char* path, double rate_hz, LoadError* error);
void audio_reader_close(AudioReader* reader);

int audio_reader_channels(const AudioReader* reader);

/// At the new rate, by what the file states.
int64_t audio_reader_frames(const AudioReader* reader);

/// The tempo in its tags, or 0.
float audio_reader_bpm(const AudioReader* reader);

/// Writes interleaved frames. Returns how many, which is fewer only at the end.
int audio_reader_read(AudioReader* reader, float* samples, int frames);
