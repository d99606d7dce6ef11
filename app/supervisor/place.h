// Keeps the app's memory at the player's place in the set, through edits of the list.
#pragma once

#include "app/supervisor/state.h"

/// `edition` must change whenever the list or its files do. It takes the supervisor's lock, which
/// the other two need to be held.
void supervisor_take_list(Supervisor* supervisor, const char* path, const char* last_good,
                          const SetList* list, int64_t edition);

/// Makes a song the place in the set, from 0.
void supervisor_note_song(Supervisor* supervisor, int song);

void place_follow_report(Supervisor* supervisor);
