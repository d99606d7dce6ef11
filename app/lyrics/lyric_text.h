// One line of lyrics, as any kind of file has it.
#pragma once

#include "app/lyrics/lyrics.h"

/// Adds to a line's text. Of what is in brackets, only chords are taken as such.
bool lyric_append(char text[LYRIC_SIZE], const char* typed, Error* error);

/// Whether a line has only chords, as above the words in plain text.
bool lyric_is_chord_row(const char* typed);

/// Gives an empty text the words, with each chord of such a row at its column.
bool lyric_merge(char text[LYRIC_SIZE], const char* chords, const char* words, Error* error);

/// Whether it only names a section, as "[Verse 2]" and "Chorus:" do.
bool lyric_read_heading(const char* typed, char label[NAME_SIZE]);
