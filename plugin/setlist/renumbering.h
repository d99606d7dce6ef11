// Where the songs of a set list have gone, once it has been edited.
#pragma once

#include "setlist/set_list.h"

typedef struct {
  int16_t number;  ///< from 0. For a song that was removed, that of the one after it
  bool is_removed;
} NewPlace;

typedef struct {
  unsigned old_list, new_list;  ///< as in SongInfo; the new one is 0 if there has been no edit
  int count;
  NewPlace places[MOST_SONGS];  ///< by the old numbers
} Renumbering;

/// Knows a song by its title and its files, of which either may have changed. The new list must
/// have a song. Not for the audio thread.
void renumbering_find(const SetList* old, const SetList* edited, NewPlace places[MOST_SONGS]);
