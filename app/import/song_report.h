// Listens to a song's files, and says all that a set list needs to know of them.
#pragma once

#include "app/analysis/music_beats.h"
#include "app/analysis/song_files.h"
#include "app/edit/timing.h"
#include "app/sections/proposal.h"

typedef enum { FROM_MUSIC, FROM_CLICK, FROM_MIDI, FROM_TAG } GridSource;

/// Starts zeroed.
typedef struct {
  char title[NAME_SIZE];  ///< from its tags, or empty
  BeatGrid beats;         ///< all of them, with any count
  Timing timing;
  GridSource source;
  Doubt doubt;
  Proposal sections;  ///< unless its files have markers
  Span sound;         ///< in the hall
  double length_s, lufs;
  int silent_bars;  ///< at its beginning, which the band plays alone
  bool has_own_click;
  ChannelKinds midi;  ///< of any MIDI file,
  int lost_channels;  ///< and how many its ports have that do not fit
  bool lacks_tempo;   ///< it is only a MIDI file, and that states none
} SongReport;

/// Also routes the files, as ears_find() does. What is played live does not count in the loudness.
/// Fails if it has no beat.
bool song_report_make(SongFiles* files, StemKinds live, SongReport* report, Error* error);

/// A tag on one stem is likelier to name the stem than the song.
static inline const char* song_report_title(const SongFiles* files, const SongReport* report) {
  return *report->title && files->count == 1 ? report->title : files->title;
}

/// Also after a failure.
void song_report_free(SongReport* report);
