// Tells what a file is, and finds the one that goes with it. Not for the audio thread.
#pragma once

#include "base/path.h"

typedef enum { FILE_MIDI, FILE_AUDIO, FILE_TEXT } FileKind;

/// By the ending of its name, or else by its first bytes.
FileKind file_kind(const char* path);

/// Finds the MIDI file of the same name as an audio file.
bool file_find_companion(const char* audio_path, char found[PATH_SIZE]);
