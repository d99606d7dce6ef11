// A listed song with its files open, to show or hear its grid.
#pragma once

#include "app/analysis/frames.h"
#include "app/edit/list_text.h"
#include "app/edit/timing.h"
#include "clip/song_source.h"

/// Starts zeroed.
typedef struct {
  Clip* clip;     ///< at its own level and pitch, with its sections marked
  Timing timing;  ///< empty for a song with neither notes nor a recording
  double length_s;
} SongGrid;

/// `built_in` is as for a SongSource. A recording is brought to `rate_hz` as it is decoded.
bool song_grid_open(SongGrid* grid, const char* list_path, const ListedSong* song,
                    const char* built_in, double rate_hz, Error* error);

/// Also after a failure.
void song_grid_free(SongGrid* grid);

/// Decodes the recording as far as a frame, and gives what the hall hears there, in stereo. Damage
/// is silent, and gives its cause.
void song_grid_sound(const SongGrid* grid, int64_t frame, float sides[2], Error* error);

/// What the beat network says of a recording that was opened at ANALYSIS_RATE_HZ. Returns false if
/// memory runs out.
bool song_grid_chances(const SongGrid* song, Frames* chances);
