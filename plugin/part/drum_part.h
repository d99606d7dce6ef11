// A song's drum part: what the drummer plays in each of its bars.
#pragma once

#include "form/chart.h"
#include "part/sounds.h"

enum { MOST_PART_BARS = 4000, MOST_EXITS = 12 };

typedef struct {
  double quarters;  ///< from the first full bar
  Stroke stroke;
} PartStroke;

typedef struct {
  int first_step;
  int section;
  bool has_strokes;
  bool is_drummed;  ///< so much that it would be missed
  float pace;       ///< its tempo, against the first bar's
} PartBar;

/// A way out of a section's end, other than the written one.
typedef struct {
  int bar;
  float price;
} Exit;

typedef struct {
  int first_bar, end_bar;
  int kind;  ///< the first section that has its name and is drummed like it
  float likeness[MOST_SECTIONS][HEARINGS];  ///< of its kind to that of each, from 0 to 1
  SoundRates rates;
  int exit_count;
  Exit exits[MOST_EXITS];
} PartSection;

/// What a step says for a place in the part, against any place: in nats, by what is heard in it.
typedef struct {
  float silence;
  float sound[SOUNDS];  ///< on top of that
} StepOdds;

/// All is zero for a song that has none.
typedef struct {
  int stroke_count, bar_count, section_count;
  PartStroke* strokes;
  PartBar* bars;  ///< and one more, where the last ends
  PartSection* sections;
  KitSounds* sounds;           ///< in each step
  StepOdds (*odds)[HEARINGS];  ///< for each step
} DrumPart;

/// Lays strokes, which it takes over, on a chart's bars. `part` must be zeroed, and is to be freed
/// whether or not memory has run out. Neither is for the audio thread.
bool drum_part_make(DrumPart* part, PartStroke* strokes, int count, const Chart* chart);
void drum_part_free(DrumPart* part);

// The rest is real-time safe.

/// Whether it has the bars of a chart. A control may have given that another meter.
bool drum_part_fits(const DrumPart* part, const Chart* chart);

/// The first stroke at or after a number of quarter notes, or `stroke_count`.
int drum_part_find(const DrumPart* part, double quarters);

/// NULL for a bar that it does not have.
static inline const PartBar* drum_part_bar(const DrumPart* part, int64_t bar) {
  return bar >= 0 && bar < part->bar_count ? &part->bars[bar] : NULL;
}

static inline int drum_part_steps(const DrumPart* part) {
  return part->bars[part->bar_count].first_step;
}

static inline int drum_part_bar_steps(const DrumPart* part, int bar) {
  return part->bars[bar + 1].first_step - part->bars[bar].first_step;
}

/// The nearest step to a number of ticks.
static inline int steps_of(const Chart* chart, int64_t ticks) {
  return (int)lround(beats_of(ticks) * chart->beat.grains / GRAINS_A_STEP);
}
