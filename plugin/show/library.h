// Turns the file that the user has chosen, a clip or a set list, into songs to play. Only one song
// is loaded at a time. Not for the audio thread.
#pragma once

#include "show/clip.h"

/// Starts zeroed, but for `audio`.
typedef struct {
  AudioSupport audio;
  char path[PATH_SIZE];  ///< of the set list, if there is one
  SetList list;
  unsigned lists;       ///< how many have been loaded
  Recording* decoding;  ///< the last song's, until it is whole
} Library;

/// Loads a clip, or checks all of a set list and loads the song nearest to a number. Returns NULL
/// on failure, and the last set list then stays. `cause` is a whole sentence.
Clip* library_open(Library* library, const char* path, int song, Cause* cause);

/// Loads another song of the set list. If its clip has gone bad, `cause` says so, and the song is
/// silent. Returns NULL if there is no such song.
Clip* library_pick(Library* library, int song, Cause* cause);

/// Decodes some more of the last song, while `decoding` is set.
bool library_decode(Library* library, Cause* cause);

void library_close(Library* library);
