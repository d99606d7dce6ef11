// Works out a song's form from a MIDI file's meta events and from the set list.
// Not for the audio thread.
#pragma once

#include "midi/sequence.h"
#include "setlist/listed_song.h"

/// A first bar with this marker is the time before the song in its recording, and is not played.
/// More words may follow it. Such a file's 6/8 is counted in two.
#define LEAD_IN_MARKER "Forebeat lead-in"

/// A part has such a marker on each bar line once it is tied to its recording, and then the seconds
/// at which that has it.
#define BAR_TIME_MARKER "Forebeat at "

/// Where the song lies in the file, in quarter notes from its start.
typedef struct {
  double origin;  ///< its first full bar
  double pickup;  ///< its first beat, which may come earlier
  bool has_lead_in;
} SongStart;

/// `form` must be zeroed. `listed` is NULL for a clip by itself. Either sequence may be empty.
bool form_read(const Sequence* file, const Sequence* metas, const ListedSong* listed, Form* form,
               SongStart* song_start, Error* error);

/// Adds an event for each of those markers. Returns false if memory runs out.
bool form_read_bar_times(const Sequence* metas, double origin, Sequence* bar_times);
