// The tracks of one folder, while they are being sorted into songs.
#pragma once

#include "app/grouping/track_names.h"

typedef struct {
  SongFile file;
  TrackName name;
  bool is_midi;
  double length_s;  ///< NaN if it cannot be read
  int proposal;     ///< the same for all that might be one song: the number of one of them
  int song;         ///< likewise, for all that are
} FolderTrack;

typedef struct {
  FolderTrack* at;
  int count;
} FolderTracks;

static inline FolderTrack* tracks_end(const FolderTracks* tracks) {
  return tracks->at + tracks->count;
}

static inline int tracks_in_song(const FolderTracks* tracks, int song) {
  int count = 0;
  for (int i = 0; i < tracks->count; i++) count += tracks->at[i].song == song;
  return count;
}

/// Takes a track out of its song, to be one of its own.
static inline void tracks_set_apart(const FolderTracks* tracks, FolderTrack* track) {
  const int own = (int)(track - tracks->at);
  int heir = -1;
  for (int i = 0; i < tracks->count; i++) {
    if (i == own || tracks->at[i].song != own) continue;
    if (heir < 0) heir = i;
    tracks->at[i].song = heir;
  }
  track->song = own;
}
