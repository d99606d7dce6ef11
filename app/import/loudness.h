// How loud a set's new songs are to be.
#pragma once

#include "setlist/set_list.h"

/// In LUFS: as loud as the first songs of the list at `path` are played, if it has recordings.
double loudness_target(const SetList* list, const char* path);
