// Tells what a file is, and finds the one that goes with it. Not for the audio thread.
#pragma once

#include "system/path.h"

typedef enum { FILE_MIDI, FILE_AUDIO, FILE_TEXT } FileKind;

/// By the ending of its name alone. Any that is not known is taken for text.
FileKind file_kind_by_name(const char* path);

/// By that, or else by its first bytes.
FileKind file_kind(const char* path);

/// Whether its name ends as those of .lrc and ChordPro files do.
bool file_is_lyrics(const char* path);

/// Where a new MIDI file for an audio file goes.
void file_name_companion(const char* audio_path, char path[PATH_SIZE]);

/// Finds the MIDI file of the same name as an audio file.
bool file_find_companion(const char* audio_path, char found[PATH_SIZE]);

typedef struct {
  char path[PATH_SIZE];       ///< MIDI or audio
  char midi_path[PATH_SIZE];  ///< for audio, the MIDI file with its tempo map and notes; or empty
} ClipFiles;

/// Takes the MIDI file that is beside an audio file, if there is one, in place of any other.
void clip_files_pair(ClipFiles* files);
