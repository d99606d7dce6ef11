// Finds the files that people mean, and tells what they are. Not for the audio thread.
#pragma once

#include "base/load_error.h"

typedef enum { FILE_MIDI, FILE_AUDIO, FILE_TEXT } FileKind;

/// By the ending of its name, or else by its first bytes.
FileKind file_kind(const char* path);

/// Finds a path that was typed in the file at `origin`. Where a name is not there just as typed, it
/// may have backslashes, and differ in case and accents if only one name fits.
bool file_find(const char* origin, const char* typed, char found[PATH_SIZE]);

/// Finds the MIDI file of the same name as an audio file.
bool file_find_companion(const char* audio_path, char found[PATH_SIZE]);

/// A path's last part, and where in that its ending begins: at its last dot, or else at its end.
const char* file_name(const char* path);
const char* file_ending(const char* path);
