// Reads one audio file, of any format, and brings it to another rate with soxr. No length that a
// file states is trusted. Not for the audio thread.
#pragma once

#include "decode/codec.h"

/// In stereo at 48 kHz, an hour takes 690 MB.
enum { LONGEST_RECORDING_HOURS = 3 };

typedef struct AudioReader AudioReader;

/// Checks the file. A `rate_hz` of 0 keeps its own. Returns NULL on failure.
AudioReader* audio_reader_open(const char* path, double rate_hz, Error* error);
void audio_reader_close(AudioReader* reader);

const AudioInfo* audio_reader_info(const AudioReader* reader);

/// The tempo in its tags, or else in the name that it was opened by; or 0.
float audio_reader_bpm(const AudioReader* reader, const char* path);

/// At the new rate.
int64_t audio_reader_frames(const AudioReader* reader);

/// Writes interleaved frames, which are all finite. Returns how many, which is fewer only at the
/// end.
int audio_reader_read(AudioReader* reader, float* samples, int frames);

/// Once it has given fewer frames than were asked for: fails if that was at damage.
bool audio_reader_check_end(const AudioReader* reader, Error* error);

/// Says that files, none of which has been read yet, are to be read side by side on one thread.
/// That is quicker for some formats.
void audio_readers_start(AudioReader* const* readers, int count);
