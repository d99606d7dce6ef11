// Reads what an M4A, WMA or AAC file says of itself, which is far quicker than starting ffmpeg to
// ask. Not for the audio thread.
//
// Each returns false unless the file is of its format, whole and plain. Only a decoder can speak
// for any other.
#pragma once

#include "decode/codec.h"

/// Tries each of those below, for a file that is mono or stereo.
bool header_read(int descriptor, AudioInfo* info);

/// AAC-LC or Apple Lossless, in one piece.
bool mp4_header_read(int descriptor, AudioInfo* info);

/// One stream of sound, with no copy protection.
bool wma_header_read(int descriptor, AudioInfo* info);

/// Whether it is WMA, and shorter than it states. ffmpeg takes that for a short song.
bool wma_is_cut(int descriptor);

/// Raw AAC-LC with no tags, all of whose frames are alike.
bool aac_header_read(int descriptor, AudioInfo* info);

/// For the number by which AAC states a rate. Gives 0 for a low one, as that may be half the true
/// rate.
int aac_rate_hz(uint64_t number);
