// Keeps the app's settings at the band's place in the set, through edits of the list.
#pragma once

#include "app/settings/app_settings.h"
#include "setlist/set_list.h"

/// The songs of the open list. Starts zeroed.
typedef struct {
  int songs;
  char titles[MOST_SONGS][NAME_SIZE];
  int64_t edition;  ///< changes whenever the list or its files do
} SetPlace;

void place_take_list(SetPlace* place, const SetList* list, int64_t edition);

// Songs count from 0.

/// The nearest with the remembered title, or else with its number.
int place_find(const SetPlace* place, const AppSettings* settings);

/// The one that the player has ready; or -1. A readout may be from before the player had an edit,
/// and then its numbers are not ours.
int place_of_player(const SetPlace* place, const SongReadout* song);

/// Makes a song the place in the set, if there is such a one. Returns whether that is a change.
bool place_move(const SetPlace* place, AppSettings* settings, int song);
