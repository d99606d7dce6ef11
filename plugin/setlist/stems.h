// A set list's stems and levels, as people type them. Not for the audio thread.
#pragma once

#include "setlist/listed_song.h"

#define QUIETEST_DB (-60)
#define LOUDEST_DB 24
#define LEVEL_RANGE "from -60 to +24 dB"

/// Reads a level such as "-6 dB".
bool level_read(const char* text, float* level_db);

/// Reads a file's name, and perhaps its kind, outputs and level: "03.wav as bass -> 5, -3 dB".
bool stem_read(char* text, Stem* stem, Error* error);

/// The same for a clip. All that does not follow the name of a recording is part of the name.
bool stem_read_clip(char* text, ListedSong* song, Error* error);

/// A song's audio files: its clip, if that is one, and its stems. Returns how many.
int stems_list(const ListedSong* song, Stem stems[MOST_STEMS + 1]);

/// As it is stated, or else by its name. A clip is not judged by its name unless other stems play
/// beside it.
StemKind stem_kind(const ListedSong* song, const char* path, Routing routing);

/// The parts of a song that can be heard alone: from 1, those of stems_list(); and from this on,
/// the channels of its MIDI file.
enum { FIRST_ALONE_CHANNEL = 101 };

/// Turns all but one of those off, whoever plays live. The click and the guide stay.
void stems_leave_alone(ListedSong* song, int alone);

/// With its kind, and off if that is played live. So is timecode, unless it has an output of its
/// own.
Routing stem_as_played(const ListedSong* song, const char* path, Routing routing);
