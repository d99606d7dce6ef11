// A listed song's lyrics, at their places in its recording.
//
// Lines with no times are spread over the bars. The first verse goes to the first section that is a
// verse, and so on. A section that has run out of paragraphs repeats the last, unless it is a
// verse.
#pragma once

#include "app/lyrics/lyrics.h"
#include "clip/clip.h"

/// Reads the file as it is. A song that names none gets no lines. `lyrics` must be zeroed.
bool song_lyrics_read(const char* list_path, const ListedSong* song, Lyrics* lyrics, Error* error);

/// Gives them times, if they have none. The clip is the song's.
bool song_lyrics_place(Lyrics* lyrics, Clip* clip, Error* error);
