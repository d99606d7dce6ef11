// Writes a played song as a MIDI file on its bars: the strokes, the meters, and its changes of
// tempo.
#pragma once

#include "app/edit/list_text.h"
#include "app/rehearse/played_song.h"

/// The tempo of its first bars of drums.
double played_w(const PlayedSong* song);

/// Adds it to the files that are written along with a list.
bool part_file_make(const PlayedSong* song, const char* path, ListText* text, Error* error);
