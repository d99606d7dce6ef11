// Gives a loaded song what its list says of its sections: their order, what they send, and what is
// said before each. Not for the audio thread.
#pragma once

#include "clip/clip.h"

/// `origin` is the list's path. A failure gives the line that is at fault.
bool section_keys_apply(Clip* clip, const ListedSong* song, const char* origin, AudioSupport audio,
                        int* line, Error* error);

/// Whether a file's name, without its ending, is that of a section.
bool cue_file_is_for(const char* path, const char* section_name);

/// Whether a recording can be a spoken cue.
bool cue_file_check(const char* path, const Decoder* decoder, Error* error);
