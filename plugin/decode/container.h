// Tells from an audio file's bytes which codec reads it, and whether it has lost its end.
// libsndfile takes a cut file for a short one. Not for the audio thread.
#pragma once

#include <stdbool.h>

typedef enum { CONTAINER_SNDFILE, CONTAINER_MP3, CONTAINER_FFMPEG } Container;

/// By its first bytes, or else by the ending of its name.
Container container_of(int descriptor, const char* path);

/// For WAV, RF64, Wave64, AIFF, CAF and Ogg. One that was written to a pipe states no length, and
/// is not cut.
bool container_is_cut(int descriptor);
