#include "app/analysis/doubt.h"

#include "app/analysis/bar_finder.h"
#include "app/analysis/beat_network.h"
#include "base/numbers.h"

enum { SLIP_BEATS = 4 };
// The beats that are judged together. One exact tempo carries through far more than a changing one.
enum { PASSAGE_BEATS = 12, STEADY_PASSAGE_BEATS = 64 };

static const double FAINTEST_CHANCE = 0.14;  // speech has less, on the best grid that there is
static const double LEAST_CLARITY = 0.2;     // the mean of a passage's beats
static const double SURE_CLARITY = 0.35;     // and of the whole song's
static const double LEAST_SLIP = 0.14;       // of a beat: more than a band's own unevenness
static const double LEAST_BAR_LEAD = 2;      // in nats a bar, of the bars over any others
static const float POSSIBLE_COMPOUND = 0.1F, SURE_COMPOUND = 0.6F;  // as the network says it
static const double WALTZ_BPM = 140;          // quicker threes are as often eighths
static const double LEAST_PASSAGE_GAP_S = 4;  // nearer ones are checked as one

void doubt_add_other(Doubt* doubt, GridEdit other) {
  doubt->is_unsure = true;
  if (doubt->other_count < MOST_OTHER_GRIDS) doubt->others[doubt->other_count++] = other;
}

// They come in the order of their beginnings. When there is no more room, the last one grows.
static void add_passage(Doubt* doubt, const BeatGrid* grid, int first, int last) {
  const Span span = {fmax(grid_time_s(grid, first), 0), grid_time_s(grid, last)};
  Span* latest = &doubt->passages[max_int(doubt->passage_count - 1, 0)];
  if (doubt->passage_count == MOST_PASSAGES ||
      (doubt->passage_count && span.from_s < latest->to_s + LEAST_PASSAGE_GAP_S)) {
    latest->to_s = fmax(latest->to_s, span.to_s);
  } else {
    doubt->passages[doubt->passage_count++] = span;
  }
  doubt->is_unsure = true;
}

bool has_a_beat(const BeatGrid* grid, const Frames* chances) {
  double heard = 0;
  for (int i = 0; i < grid->count; i++) {
    heard += chance_near(chances, BEAT_CHANCE, grid->beats[i].time_s);
  }
  return heard > FAINTEST_CHANCE * grid->count;
}

// How much likelier a beat is than the likeliest moment before the next.
static double clarity(const Frames* chances, const BeatGrid* grid, int beat) {
  static const double BETWEEN[] = {1 / 4.0, 1 / 3.0, 1 / 2.0, 2 / 3.0, 3 / 4.0};
  float rival = 0;
  for (int i = 0; i < COUNT_OF(BETWEEN); i++) {
    rival = fmaxf(rival, chance_near(chances, BEAT_CHANCE, grid_time_s(grid, beat + BETWEEN[i])));
  }
  return chance_near(chances, BEAT_CHANCE, grid->beats[beat].time_s) - rival;
}

static double mean_clarity(const Frames* chances, const BeatGrid* grid, int first, int count) {
  double sum = 0;
  for (int i = first; i < first + count; i++) sum += clarity(chances, grid, i);
  return sum / count;
}

// Where it has lost the beat and found another, a few beats are longer than those on both sides of
// them, or shorter. In a slowing they lie in between.
static bool slips(const BeatGrid* grid, int first) {
  if (first < SLIP_BEATS || first + 2 * SLIP_BEATS >= grid->count) return false;
  double lengths_s[3];
  for (int i = 0, beat = first - SLIP_BEATS; i < COUNT_OF(lengths_s); i++, beat += SLIP_BEATS) {
    lengths_s[i] = grid->beats[beat + SLIP_BEATS].time_s - grid->beats[beat].time_s;
  }
  const double between_s =
      clamp(lengths_s[1], fmin(lengths_s[0], lengths_s[2]), fmax(lengths_s[0], lengths_s[2]));
  return fabs(lengths_s[1] / between_s - 1) * SLIP_BEATS > LEAST_SLIP;
}

void doubt_beats(const BeatGrid* grid, const Frames* chances, Doubt* doubt) {
  const int count = min_int(grid->bpm > 0 ? STEADY_PASSAGE_BEATS : PASSAGE_BEATS, grid->count);
  const int meter = grid_meter(grid);
  for (int beat = 0, usual = meter; beat < grid->count; beat++) {
    if (beat + count <= grid->count && mean_clarity(chances, grid, beat, count) < LEAST_CLARITY) {
      add_passage(doubt, grid, beat, beat + count);
    }
    if (slips(grid, beat)) add_passage(doubt, grid, beat, beat + SLIP_BEATS);
    if (grid->beats[beat].place) continue;
    const int length = grid_bar_length(grid, beat, usual);
    if (length != usual && length != meter) add_passage(doubt, grid, beat, beat + length);
    usual = length;
  }
  if (!doubt->passage_count && mean_clarity(chances, grid, 0, grid->count) < SURE_CLARITY) {
    add_passage(doubt, grid, 0, grid->count - 1);
  }
}

// The mean evidence for the beats that are so many after its downbeats.
static double bar_nats(const BeatGrid* grid, const Frames* chances, int later) {
  double sum = 0;
  int bars = 0;
  for (int i = 0; i < grid->count; i++) {
    if (grid->beats[i].place != later) continue;
    sum += downbeat_nats_at(chances, grid->beats[i].time_s);
    bars++;
  }
  return bars ? sum / bars : -INFINITY;
}

// The same playing may be written as 6/8 or as a quick waltz, and as 12/8 or a shuffle.
static void doubt_threes(const BeatGrid* grid, const Frames* chances, Doubt* doubt) {
  const int meter = grid_meter(grid);
  const double bpm = grid_bpm(grid);
  const float compound = compound_chance(chances);
  if (grid->is_compound && meter == 2 && bpm < SLOW_TWO_BPM && compound < SURE_COMPOUND) {
    doubt_add_other(doubt, (GridEdit){.meter = 3});
  } else if (!grid->is_compound && meter % 3 == 0 && bpm > QUICK_THREE_BPM &&
             (bpm > WALTZ_BPM || compound > POSSIBLE_COMPOUND)) {
    doubt_add_other(doubt, (GridEdit){.meter = 2, .is_compound = true});
  } else if (!grid->is_compound && compound > POSSIBLE_COMPOUND) {
    doubt_add_other(doubt, (GridEdit){.meter = USUAL_METER, .is_compound = true});
  }
}

void doubt_bars(const BeatGrid* grid, const Frames* chances, Doubt* doubt) {
  doubt_threes(grid, chances, doubt);
  const int meter = grid_meter(grid);
  int rival = 1;
  for (int later = 2; later < meter; later++) {
    if (bar_nats(grid, chances, later) > bar_nats(grid, chances, rival)) rival = later;
  }
  if (bar_nats(grid, chances, 0) - bar_nats(grid, chances, rival) > LEAST_BAR_LEAD) return;
  if (grid->is_compound && meter == 4 && rival == 2) {
    doubt_add_other(doubt, (GridEdit){.meter = 2, .is_compound = true});
    return;
  }
  doubt_add_other(doubt, (GridEdit){.move_beats = 2 * rival > meter ? rival - meter : rival});
  if (meter != USUAL_METER && !grid->is_compound) {
    doubt_add_other(doubt, (GridEdit){.meter = USUAL_METER});
  }
}
