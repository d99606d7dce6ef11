#include "app/rehearse/play_along.h"

#include "app/analysis/line_fit.h"

static const double STEADY_S = 0.015;     // beats this near to one tempo, as a root mean square,
static const double LEAST_COVERED = 0.5;  // of the recording, from the first stroke to the last
static const double OVERRUN_S = 8;
enum { TEMPO_BEATS = 16 };  // which give the tempo before and after the drums

static LineFit fit_line(const BeatGrid* grid, int from, int to) {
  LineFit fit = {0};
  for (int i = max_int(from, 0); i < min_int(to, grid->count); i++) {
    line_fit_add(&fit, i, grid->beats[i].time_s, fmax(grid->beats[i].weight, 1e-6));
  }
  return fit;
}

// A drummer who plays to a steady track wanders around it, and the track does not.
static bool is_steady(const BeatGrid* grid, const LineFit* line) {
  double squares = 0;
  for (int i = 0; i < grid->count; i++) {
    squares += grid->beats[i].weight * pow(grid->beats[i].time_s - line_fit_at(line, i), 2);
  }
  return sqrt(squares / line->weight) < STEADY_S;
}

// From the recording's start to its end.
static bool extend(const BeatGrid* played, double length_s, BeatGrid* whole) {
  const int meter = grid_meter(played);
  const int last = played->count - 1;
  const LineFit all = fit_line(played, 0, played->count);
  const bool steady = is_steady(played, &all);
  const LineFit head = fit_line(played, 0, TEMPO_BEATS);
  const LineFit tail = fit_line(played, played->count - TEMPO_BEATS, played->count);
  bool is_plain = steady;
  for (int i = -(int)(played->beats[0].time_s / line_fit_slope(&head)) - meter;; i++) {
    const int near = clamp_int(i, 0, last);
    GridBeat beat = played->beats[near];
    beat.time_s = steady ? line_fit_at(&all, i)
                         : beat.time_s + (i - near) * line_fit_slope(i < 0 ? &head : &tail);
    if (i != near) beat.place = modulo(beat.place + i - near, meter);
    is_plain = is_plain && beat.place == modulo(played->beats[0].place + i, meter);
    if (beat.time_s > length_s) break;
    if (!grid_add(whole, beat)) return false;
  }
  whole->bpm = is_plain ? 60 / line_fit_slope(&all) : 0;
  return true;
}

bool play_along_timing(const TakeBeats* beats, const SongGrid* recording, Timing* timing,
                       Error* error) {
  const BeatGrid* played = &beats->grid;
  const double last_s = played->beats[played->count - 1].time_s;
  const double played_s = fmin(last_s, recording->length_s) - played->beats[0].time_s;
  if (last_s > recording->length_s + OVERRUN_S) {
    return fail(
        error,
        "the take has drums for %.0f s, and the recording lasts %.0f: they must begin together",
        last_s, recording->length_s);
  }
  if (played_s < LEAST_COVERED * recording->length_s) {
    return fail(
        error,
        "the take has drums for only %.0f s of the recording's %.0f: play along with all of it",
        fmax(played_s, 0), recording->length_s);
  }
  const BeatGrid* old = &recording->timing.grid;
  const double begins_s =
      fmin(old->count ? fmax(old->beats[0].time_s, 0) : 0, played->beats[0].time_s);
  BeatGrid whole = {0};
  const bool made =
      extend(played, recording->length_s, &whole) && timing_of_music(&whole, begins_s, timing);
  grid_free(&whole);
  return made || fail_for_memory(error);
}
