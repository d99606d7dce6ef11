// Mends a wrong group of stems. Each song that has changed is listened to again, for its level; and
// for its grid too, unless it has sections or a part. Songs count from 0.
#pragma once

#include "app/edit/list_text.h"

/// Makes a new song of some of a song's files: `chosen` has a bit for each that stems_list() gives.
bool regroup_split(ListText* text, int song, uint64_t chosen, Error* error);

/// Gives a song the files of another, which leaves the list.
bool regroup_join(ListText* text, int song, int other, Error* error);
