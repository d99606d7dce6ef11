#include "song/count/count.h"

static const double UNEVEN_SHARE = 0.14;  // of a step: a click further off is out of step,
static const double UNEVEN_S = 0.04;      // allowing this much more for a human hand,
static const double REST_SHARE = 0.6;     // and only this share of it after a rest
static const double SHORTEST_STEP_S = 0.1;
static const double LONGEST_STEP_S = 2.2 * 60 / SLOWEST_BPM;  // on two and four
enum {
  LONGEST_REST = 3,      // steps
  MOST_SLOW_CLICKS = 3,  // before the quick ones, as in "one, two, one two three four"
};

void count_clear(Count* count) { *count = (Count){.last_s = -INFINITY}; }

void count_steady(Count* count, double time_s, int step) {
  Line* line = &count->line;
  line->points++;
  line->steps += step;
  line->steps2 += (double)step * step;
  line->times_s += time_s - count->first_s;
  line->times2_s += (time_s - count->first_s) * (time_s - count->first_s);
  line->moment_s += step * (time_s - count->first_s);
}

static void begin_run(Count* count, double time_s, double before_s, int source) {
  *count = (Count){
      .clicks = 1, .source = source, .before_s = before_s, .first_s = time_s, .last_s = time_s};
  count_steady(count, time_s, 0);
}

static void halve_steps(Count* count) {
  count->run_step = count->last_step *= 2;
  count->line.steps *= 2;
  count->line.steps2 *= 4;
  count->line.moment_s *= 2;
}

static bool is_in_step(double gap_s, int steps, double step_s) {
  const double room_s = (UNEVEN_SHARE * step_s + UNEVEN_S) * (steps > 1 ? REST_SHARE : 1);
  return steps >= 1 && steps <= LONGEST_REST + 1 && fabs(gap_s - steps * step_s) <= room_s;
}

// How many steps a gap is, or 0 if it is out of step. It may show that the steps are half as long.
static int steps_in(Count* count, double gap_s) {
  if (gap_s < SHORTEST_STEP_S || gap_s > LONGEST_STEP_S) return 0;
  if (count->clicks == 1) return 1;
  const double step_s = (count->last_s - count->first_s) / count->last_step;
  const int steps = (int)lround(gap_s / step_s);
  if (is_in_step(gap_s, steps, step_s)) return steps;
  const bool slow = count->clicks <= MOST_SLOW_CLICKS && count->run_step == 0;
  if (!slow || !is_in_step(step_s, 2, gap_s) || gap_s < 60.0 / FASTEST_BPM) return 0;
  halve_steps(count);
  return 1;
}

static bool extend_run(Count* count, double time_s, int source) {
  const int steps =
      count->clicks && source == count->source ? steps_in(count, time_s - count->last_s) : 0;
  if (!steps) return false;
  count->clicks++;
  count->last_s = time_s;
  count->last_step += steps;
  if (steps > 1) count->run_step = count->last_step;
  count_steady(count, time_s, count->last_step);
  return true;
}

void count_click(Count* count, double time_s, int source) {
  if (extend_run(count, time_s, source)) return;
  const double last_s = count->last_s;
  if (count->clicks > 1) {
    begin_run(count, last_s, (last_s - count->first_s) / count->last_step, count->source);
    if (extend_run(count, time_s, source)) return;
  }
  begin_run(count, time_s, time_s - last_s, source);
}

Ramp count_ramp(const Count* count) {
  const Line* line = &count->line;
  const double middle = line->steps / line->points;
  const double step_s =
      (line->moment_s - middle * line->times_s) / (line->steps2 - middle * line->steps);
  return (Ramp){count->first_s + line->times_s / line->points, middle, 1 / fmax(step_s, 1e-3)};
}

double count_scatter_s(const Count* count) {
  const Line* line = &count->line;
  const double spread = line->times2_s - line->times_s * line->times_s / line->points;
  const double shared = line->moment_s - line->steps * line->times_s / line->points;
  return sqrt(fmax(spread - shared / count_ramp(count).w, 0) / line->points);
}
