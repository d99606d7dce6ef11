#include "app/rehearse/take_beats.h"

#include <stdlib.h>

#include "app/analysis/line_fit.h"
#include "base/median.h"
#include "engine/controls.h"
#include "song/coast.h"
#include "song/commands.h"
#include "song/hearing.h"
#include "song/navigation.h"

static const double SMOOTHING_BEATS = 1.5;  // the spread of the strokes that time a beat,
static const double REACH_BEATS = 4;        // and how far off they may be
static const double LEAST_WEIGHT = 1.2;     // of those, where one on the beat itself weighs 1
static const double UNBROKEN_BEATS = 2.2;   // across a shorter gap, no beat can have been lost
static const double SETTLED_BEATS = 12;     // of playing, after which bar 1 stays where it is
enum { FRESH_STROKES = 8 };                 // these were played at the present tempo

typedef struct {
  double position;  // NaN if it has none
  double w;
  uint32_t song;  // the follower's count of them, or 0
} StrokePlace;

typedef struct {
  const DrumTake* take;
  const Expectation* expected;
  Follower follower;
  StrokePlace* placings;
  bool is_counted;
  double lead, verdict;
  int looks;
} Pass;

static void begin(Pass* pass, double hint_w) {
  const Chart* chart = &pass->expected->chart;
  const Settings usual = settings_default();
  FollowSettings settings = {.style = usual.style,
                             .coast_bars = usual.coast_bars,
                             .song_coast_bars = INFINITY,
                             .count_beats = pass->expected->count_beats,
                             .has_part = true,
                             .hint_bpm = (float)(60 * hint_w)};
  settings.style.beats_per_bar = chart_bar_beats(chart_bar_of(chart, 0));
  settings.style.compound = chart->beat.dotted;
  pass->follower = (Follower){0};
  follower_init(&pass->follower, &settings);
  follower_set_chart(&pass->follower, chart);
  for (int i = 0; i < pass->take->count; i++) pass->placings[i] = (StrokePlace){NAN, 0, 0};
  pass->lead = pass->verdict = pass->looks = 0;
  const Ramp cue = pass->take->cue;
  if (cue.w > 0) follower_lead(&pass->follower, cue, cue.time_s);
}

// A tick at a time, as the song's own tempo may change on any.
static void pass_time(Pass* pass, double from_s, double to_s) {
  Follower* follower = &pass->follower;
  for (double now_s = from_s; now_s < to_s && follower_has_pulse(follower);) {
    const double position = fmax(ramp_at(follower_ramp(follower), now_s), 0);
    follower_mark_tempo(follower, tempo_map_written_w(&pass->expected->map, position), now_s);
    now_s = fmin(now_s + beats_of(1) / follower_w(follower), to_s);
    if (follower_due_s(follower) <= now_s) follower_step(follower, now_s);
  }
}

// Once the count has been borne out, hindsight leaves the song's beginning alone.
static void look_back(Pass* pass, int newest) {
  const Follower* follower = &pass->follower;
  const Stroke* strokes = pass->take->strokes;
  Hindsight seen;
  follower_look_back(follower, &seen);
  if (!seen.count) return;
  const double now = seen.strokes[seen.count - 1].position;
  for (int i = newest, n = seen.count - 1; i >= 0 && n >= 0; i--) {
    if (strokes[i].time_s != seen.strokes[n].time_s) continue;
    StrokePlace* placing = &pass->placings[i];
    const bool is_first = !i || isnan(placing[-1].position);
    if (is_first && follower_was_counted(follower) && now - placing->position > SETTLED_BEATS) {
      break;
    }
    placing->position = seen.strokes[n--].position;
    placing->song = follower_starts(follower);
    if (newest - i < FRESH_STROKES || placing->w == 0) placing->w = follower_w(follower);
  }
  pass->lead += seen.lead;
  pass->verdict += seen.verdict;
  pass->looks++;
}

// Of several songs that the follower began, the longest is the one. Returns its number.
static uint32_t follow(Pass* pass, double hint_w) {
  Follower* follower = &pass->follower;
  const DrumTake* take = pass->take;
  begin(pass, hint_w);
  uint32_t longest = 0;
  uint32_t song = 0;
  int most = 0;
  int heard = 0;
  bool is_counted = false;
  double now_s = take->cue.time_s;
  for (int i = 0; i < take->count; i++) {
    if (take->cue.w > 0 && take->strokes[i].time_s < now_s) continue;
    pass_time(pass, now_s, take->strokes[i].time_s);
    now_s = take->strokes[i].time_s;
    follower_hear(follower, &take->strokes[i], now_s);
    while (follower_stage_due_s(follower) < INFINITY) follower_run_stage(follower);
    look_back(pass, i);
    if (song != follower_starts(follower)) song = follower_starts(follower), heard = 0;
    if (heard < FRESH_STROKES) is_counted = follower_was_counted(follower);
    if (!follower_has_pulse(follower) || ++heard <= most) continue;
    most = heard;
    longest = song;
    pass->is_counted = is_counted;
  }
  return longest;
}

// The follower renumbers its beats when it moves the bar line. Here they only count on.
static void count_on(Pass* pass, uint32_t song, TakeBeats* beats) {
  const Stroke* strokes = pass->take->strokes;
  double shift = 0;
  int placed = 0;
  for (int i = 0, last = -1; i < pass->take->count; i++) {
    StrokePlace* placing = &pass->placings[i];
    if (placing->song != song) placing->position = NAN;
    if (isnan(placing->position)) continue;
    if (last < 0) {
      beats->first = i;
      shift = pass->is_counted ? 0 : -floor(placing->position);
    } else {
      const double gap = (strokes[i].time_s - strokes[last].time_s) * placing->w;
      const double jump = placing->position + shift - pass->placings[last].position - gap;
      if (gap < UNBROKEN_BEATS || fabs(jump) > gap / 2) shift -= round(jump);
    }
    placing->position += shift;
    beats->end = (last = i) + 1;
    placed++;
  }
  beats->placed = (float)placed / (float)max_int(beats->end - beats->first, 1);
}

// Strokes between the beats are swung and pushed. Returns NaN where there are too few to go by.
static double time_beat(const Pass* pass, int first, int end, int beat) {
  LineFit fit = {0};
  double w = 0;
  for (int i = first; i < end && !(pass->placings[i].position > beat + REACH_BEATS); i++) {
    const StrokePlace* placing = &pass->placings[i];
    const double off = placing->position - beat;
    if (isnan(off)) continue;
    const double trust = wrap(off, 1) == 0 ? 1 : wrap(off, 0.5) == 0 ? 0.3 : 0.1;
    line_fit_add(&fit, off, pass->take->strokes[i].time_s,
                 trust * exp(-off * off / (2 * SMOOTHING_BEATS * SMOOTHING_BEATS)));
    if (off <= 0 || w == 0) w = placing->w;
  }
  if (fit.weight < LEAST_WEIGHT / 2) return NAN;
  return fit.weight < LEAST_WEIGHT ? line_fit_with_slope(&fit, 1 / w, 0) : line_fit_at(&fit, 0);
}

// Through a rest the beats are even, and before the drums they have their first tempo.
static bool draw_beats(const Pass* pass, TakeBeats* beats) {
  BeatGrid* grid = &beats->grid;
  const StrokePlace* placings = pass->placings;
  const double period_s = 1 / placings[beats->first].w;
  const int count = (int)ceil(placings[beats->end - 1].position) + 1;
  for (int beat = 0, first = beats->first; beat < count; beat++) {
    while (first < beats->end - 1 && !(placings[first].position >= beat - REACH_BEATS)) first++;
    const double time_s = time_beat(pass, first, beats->end, beat);
    const int gap = beat - grid->count + 1;
    const double last_s =
        grid->count ? grid->beats[grid->count - 1].time_s : time_s - gap * period_s;
    if (!((time_s - last_s) / gap > 30.0 / FASTEST_BPM)) continue;
    for (int i = 1; i <= gap; i++) {
      const GridBeat drawn = {last_s + (time_s - last_s) * i / gap, 0, i == gap ? 1 : 0};
      if (!grid_add(grid, drawn)) return false;
    }
  }
  if (grid->count < 2) grid_free(grid);
  return true;
}

static double usual_w(const Pass* pass, double* scratch) {
  int count = 0;
  for (int i = 0; i < pass->take->count; i++) {
    if (pass->placings[i].w > 0) scratch[count++] = pass->placings[i].w;
  }
  return median_of(scratch, count);
}

// With no count, the first bars may be heard at half or double speed. A second pass knows better.
static bool find(Pass* pass, double* scratch, TakeBeats* beats) {
  const double written_w = tempo_map_written_w(&pass->expected->map, 0);
  uint32_t song = follow(pass, written_w);
  if (song && !pass->is_counted && written_w == 0) song = follow(pass, usual_w(pass, scratch));
  count_on(pass, song, beats);
  if (!beats->end) return true;
  beats->is_counted = pass->is_counted;
  beats->lead = (float)(pass->lead / pass->looks);
  beats->verdict = (float)(pass->verdict / pass->looks);
  return draw_beats(pass, beats);
}

bool take_beats_find(const DrumTake* take, const Expectation* expected, TakeBeats* beats) {
  Pass* pass = calloc(1, sizeof *pass);
  StrokePlace* placings = calloc((size_t)take->count + 1, sizeof *placings);
  double* scratch = calloc((size_t)take->count + 1, sizeof *scratch);
  bool found = pass && placings && scratch;
  if (found) {
    pass->take = take;
    pass->expected = expected;
    pass->placings = placings;
    found = find(pass, scratch, beats);
  }
  free(pass);
  free(placings);
  free(scratch);
  return found;
}
