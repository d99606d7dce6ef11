// A take, laid on the bars of its song.
#pragma once

#include "app/rehearse/patterns.h"

typedef struct {
  const DrumTake* take;
  TakeBeats beats;
  int bar_one;  ///< the index of its downbeat in the grid, which may begin later
  Form form;
  Chart chart;   ///< of that form, with the length of the song
  int64_t bars;  ///< as far as the last that has drums
} PlayedSong;

/// In beats from bar 1.
static inline double played_position(const PlayedSong* song, double time_s) {
  return grid_position(&song->beats.grid, time_s) - song->bar_one;
}

static inline double played_time_s(const PlayedSong* song, double position) {
  return grid_time_s(&song->beats.grid, position + song->bar_one);
}

/// The position of a bar's downbeat.
static inline double played_bar(const PlayedSong* song, int64_t bar) {
  return beats_of(chart_form_tick(&song->chart, bar));
}
