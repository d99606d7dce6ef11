// Finds the tempo that an audio file states. libsndfile reads only a WAV file's. Not for the audio
// thread.
#pragma once

#include <stddef.h>
#include <stdint.h>

// Each gives 0 if there is none.

/// An ID3 tag's TBPM, or a Vorbis comment's BPM or TEMPO, anywhere in some of a file's bytes.
float tempo_in_tags(const uint8_t* bytes, size_t size);

/// As in "song 124bpm.wav", "97,5 BPM.flac" or "BPM_124.mp3".
float tempo_in_name(const char* name);
