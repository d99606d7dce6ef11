// The order of a set list's songs: which are skipped, and where each has gone after an edit.
#pragma once

#include "setlist/set_list.h"

typedef struct {
  uint8_t bits[MOST_SONGS / 8 + 1];
} SkippedSongs;

SkippedSongs skipped_songs(const SetList* list);

/// The nearest song that is not skipped: after one for a step of 1, or before it for -1. It may be
/// outside the list. Real-time safe.
int next_played_song(const SkippedSongs* skipped, int song, int step);

typedef struct {
  int16_t number;  ///< from 0. For a song that was removed, that of the one after it
  bool is_removed;
} NewPlace;

typedef struct {
  unsigned old_list, new_list;  ///< as in SongInfo; the new one is 0 if there has been no edit
  int count;
  SkippedSongs skipped;
  NewPlace places[MOST_SONGS];  ///< by the old numbers
} Renumbering;

/// Knows a song by its title and its files, of which either may have changed. The new list must
/// have a song. Not for the audio thread.
void renumbering_find(const SetList* old, const SetList* edited, NewPlace places[MOST_SONGS]);
