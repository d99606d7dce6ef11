// Turns the file that the user has chosen, a clip or a set list, into songs to play. A song's
// audio is decoded only as far as it needs to start. Not for the audio thread.
#pragma once

#include "setlist/clip.h"
#include "setlist/set_list.h"

/// Starts zeroed, but for the first two.
typedef struct {
  AudioSupport audio;
  const char* built_in;  ///< the path of any clip that comes with Forebeat, or NULL
  char path[PATH_SIZE];  ///< of the set list, if there is one
  SetList list;
  unsigned lists;  ///< how many have been loaded
} Library;

/// Loads a clip, or checks all of a set list and loads the song nearest to a number. Returns NULL
/// on failure, and the last set list then stays. `cause` is a whole sentence.
Clip* library_open(Library* library, const ClipFiles* files, int song, LoadError* error);

/// Loads another song of the set list. If its clip has gone bad, `cause` says so, and the song is
/// silent. Returns NULL if there is no such song.
Clip* library_pick(Library* library, int song, LoadError* error);

/// Decodes some more of a song's recording, unless that is NULL or whole.
bool library_decode(Recording* recording, LoadError* error);

void library_close(Library* library);
