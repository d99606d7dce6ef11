// Writes a played song as a MIDI file on its bars: the strokes, the meters, and its changes of
// tempo.
#pragma once

#include "app/edit/list_text.h"
#include "app/rehearse/played_song.h"

/// The tempo of its first bars of drums.
double played_w(const PlayedSong* song);

/// `file->bytes` must be NULL, and is then to be freed. Complains if it returns false.
bool part_file_make(const PlayedSong* song, ListFile* file);
