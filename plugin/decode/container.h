// Tells from an audio file's bytes which codec reads it, and whether it has lost its end.
// libsndfile takes a cut file for a short one. Not for the audio thread.
#pragma once

#include "decode/file_view.h"

typedef enum { CONTAINER_SNDFILE, CONTAINER_MP3, CONTAINER_FFMPEG } Container;

/// By its first bytes, or else by the ending of its name.
Container container_of(int descriptor, const char* path);

/// Gives a view of the first piece of a file for libsndfile, unless the file is cut. That is known
/// for WAV, RF64, Wave64, AIFF, CAF and Ogg. One that was written to a pipe states no length, and
/// is not cut.
bool container_first_piece(int descriptor, FileView* view);

/// Moves a view on to the next stream of a chained Ogg file, if there is one.
bool container_next_piece(FileView* view, bool* is_cut);
