// The beats and bars of a recording.
#pragma once

#include <stdbool.h>

enum { USUAL_METER = 4 };

/// Quicker threes may be the eighths of 6/8, and a slower 6/8 may be a waltz.
enum { QUICK_THREE_BPM = 100, SLOW_TWO_BPM = 100 };

typedef struct {
  double time_s;
  int place;     ///< in its bar, from 0
  float weight;  ///< how clearly it was heard, from 0 to 1
} GridBeat;

/// Starts zeroed.
typedef struct {
  GridBeat* beats;
  int count, room;
  double bpm;        ///< if one tempo gives every beat, or else 0
  bool is_compound;  ///< its beats are dotted quarters: two in a bar of 6/8, and four in 12/8
} BeatGrid;

/// A change to a whole grid. Zeroed, it changes nothing.
typedef struct {
  int doublings;      ///< of the tempo; -1 halves it
  double move_beats;  ///< by which bar 1 is later, in beats of the old tempo
  int meter;          ///< the beats in every bar,
  bool is_compound;   ///< and whether those are dotted quarters
} GridEdit;

/// Returns false if memory runs out, as do the others that add beats.
bool grid_add(BeatGrid* grid, GridBeat beat);

// These two fill an empty one.

/// With a beat for each `step` of the old ones, from a position on, and no bars.
bool grid_recount(const BeatGrid* grid, double first, double step, BeatGrid* recounted);

bool grid_copy(const BeatGrid* grid, BeatGrid* copy);

/// Leaves it empty.
void grid_free(BeatGrid* grid);

/// Keeps only the beats within two times.
void grid_trim(BeatGrid* grid, double from_s, double to_s);

/// Makes all its bars equal, with one of its beats for a downbeat.
void grid_count_bars(BeatGrid* grid, int downbeat, int meter);

// The rest need two beats or more.

/// The time at a number of beats from the first. Past either end, the tempo there goes on.
double grid_time_s(const BeatGrid* grid, double beats);

/// The reverse.
double grid_position(const BeatGrid* grid, double time_s);

/// The median time between beats.
double grid_period_s(const BeatGrid* grid);

/// Its one tempo, or else its median one.
double grid_bpm(const BeatGrid* grid);

/// The beats in its most usual bar.
int grid_meter(const BeatGrid* grid);

/// The beats from one to the next downbeat. The last bar is as long as the usual one, or longer.
int grid_bar_length(const BeatGrid* grid, int downbeat, int meter);
