// Finds the tracks of a song that have others of its tracks in them.
#pragma once

#include "app/grouping/folder_tracks.h"

/// A mix of the song's stems is turned off, and any other version of it becomes a song of its own.
void mixes_find(const FolderTracks* tracks);
