// Puts together the tracks of a proposal whose sound agrees.
#pragma once

#include "app/grouping/folder_tracks.h"

/// Each must begin as a song of its own. One that has not been heard is taken at its name.
void stems_link(const FolderTracks* tracks);
