// Turns the file that the user has chosen, a clip or a set list, into songs to play. A song's
// audio is decoded only as far as it needs to start. Not for the audio thread.
#pragma once

#include "clip/clip.h"
#include "setlist/renumbering.h"

/// Starts zeroed, but for the first two.
typedef struct {
  AudioSupport audio;
  const char* built_in;  ///< the path of any clip that comes with Forebeat, or NULL
  char path[PATH_SIZE];  ///< of the set list, if there is one
  SetList list;
  unsigned lists;  ///< how many have been loaded
} SongSource;

/// How much of a set list must be good for it to be taken. The app checks each song itself, and
/// plays the rest of a set that has lost a file.
typedef struct {
  bool is_text_only;
  const char* last_good;  ///< the path of a copy to read if the list cannot be; or empty
} ListCheck;

#define CHECK_EVERY_SONG ((ListCheck){false, ""})

/// Loads a clip, or the song of a set list that is nearest to a number. Returns NULL on failure,
/// and the last set list then stays; but if only the text is checked, it gives silence. `error` is
/// a whole sentence.
Clip* song_source_open(SongSource* source, const ClipFiles* files, int song, ListCheck check,
                       Error* error);

/// Reads the set list again, and says where its songs have gone. On failure it stays as it was.
bool song_source_reopen(SongSource* source, ListCheck check, Renumbering* renumbering,
                        Error* error);

/// Opens a song's files, and decodes none of them. Returns NULL on failure.
Clip* song_source_load(const SongSource* source, const ListedSong* song, Error* error);

/// Loads another song of the set list. If its clip has gone bad, `error` says so, and the song is
/// silent. Returns NULL if there is no such song. `alone` is as for stems_leave_alone(), or 0.
Clip* song_source_pick(SongSource* source, int song, int alone, Error* error);

/// Decodes some more of a song's recording, unless that is NULL or whole.
bool recording_decode(Recording* recording, Error* error);

void song_source_close(SongSource* source);
