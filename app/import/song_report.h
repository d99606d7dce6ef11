// Listens to a song's files, and says all that a set list needs to know of them.
#pragma once

#include "app/analysis/music_beats.h"
#include "app/analysis/song_files.h"
#include "app/edit/timing.h"

typedef enum { FROM_MUSIC, FROM_CLICK, FROM_MIDI, FROM_TAG } GridSource;

/// Starts zeroed.
typedef struct {
  char title[NAME_SIZE];  ///< from its tags, or empty
  BeatGrid beats;         ///< all of them, with any count
  Timing timing;
  GridSource source;
  Certainty certainty;
  Span sound;  ///< in the hall
  double length_s, lufs;
  bool has_own_click;
  bool has_midi_drums;  ///< among other parts
} SongReport;

/// Also routes the files, as ears_find() does. Fails if it has no beat.
bool song_report_make(SongFiles* files, SongReport* report, Error* error);

/// Also after a failure.
void song_report_free(SongReport* report);
