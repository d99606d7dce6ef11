// Keeps watch on the bar line, beat by beat. A rival bar line is named by its `turn`: the number of
// beats by which the song would be further on. Real-time safe.
//
// Two questions are kept apart. Where do bars begin, if nobody has said? The phrasing's votes
// answer that. And has the drummer dropped or added beats? Each recent beat is a rival "it happened
// here", which must win on the song's own pattern from before that beat.
#pragma once

#include "groove/phrasing.h"

enum { WATCHED_BEATS = 36 };

/// A beat's hits, weighted by how much each says about its place in the bar.
typedef struct {
  float hit[SLOTS * VOICES];
} Shape;

/// "The bar line moved just before this beat."
typedef struct {
  float odds[MOST_BEATS];   ///< nats, by turn
  float votes[MOST_BEATS];  ///< as they stood then
  float trust[MOST_BEATS];  ///< how well the votes had been telling the bar line from that turn
} OddBar;

typedef struct {
  RecentBeats recent;
  Phrasing phrasing;
  int64_t read;  ///< how many of the recent beats it has read
  Shape shapes[RECENT_BEATS];
  uint8_t in_bar[RECENT_BEATS];  ///< which beat of its bar each was
  float votes[MOST_BEATS];       ///< their fading sums, by turn
  float weight;                  ///< how many beats those are the sums of
  OddBar rivals[WATCHED_BEATS];  ///< by the beat's number, modulo WATCHED_BEATS
} BarLine;

/// A change of the bar line.
typedef struct {
  int turn;       ///< 0 for none
  int64_t since;  ///< the first recent beat that it holds for
} BarMove;

void bar_line_clear(BarLine* line);

/// Reads the recent beats that are over, but only a few at a time.
void bar_line_read(BarLine* line, int beats_per_bar, float w);

/// The odd bar that has paid its price, if any has.
BarMove bar_line_odd_bar(const BarLine* line, int beats_per_bar);

/// Takes note that there has been no odd bar so far, whatever it has seemed.
void bar_line_keep(BarLine* line);

/// Takes note that the song is `beats` further on, and has been since recent beat `since`.
void bar_line_move(BarLine* line, int64_t beats, int64_t since, int beats_per_bar);
