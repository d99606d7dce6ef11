// Reads what an M4A file says of itself, which is far quicker than starting ffmpeg to ask.
// Not for the audio thread.
#pragma once

#include "decode/codec.h"

/// Returns false unless the file is whole and plain: mono or stereo AAC-LC or Apple Lossless, in
/// one piece. Only a decoder can speak for any other.
bool mp4_header_read(int descriptor, AudioInfo* info);
