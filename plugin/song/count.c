#include "song/count.h"

static const double UNEVEN_SHARE = 0.14;  // of the spacing: a click further off is out of step,
static const double UNEVEN_S = 0.04;      // allowing this much more for a human hand
static const double WIDEST_S = 1.1 * 60 / SLOWEST_BPM;

void count_clear(Count* count) { *count = (Count){.last_s = -INFINITY}; }

void count_interrupt(Count* count, double time_s) { *count = (Count){.last_s = time_s}; }

static double spacing_s(const Count* count) {
  return (count->last_s - count->first_s) / (count->clicks - 1);
}

static void begin_run(Count* count, double time_s, double before_s, int source) {
  *count = (Count){1, source, before_s, time_s, time_s, 0, 0};
}

void count_click(Count* count, double time_s, int source) {
  const double gap_s = time_s - count->last_s;
  if (!count->clicks || source != count->source || gap_s > WIDEST_S) {
    begin_run(count, time_s, gap_s, source);
    return;
  }
  if (count->clicks > 1) {
    const double even_s = spacing_s(count);
    if (fabs(gap_s - even_s) > UNEVEN_SHARE * even_s + UNEVEN_S) {
      begin_run(count, count->last_s, even_s, source);
    }
  }
  count->sum_s += time_s - count->first_s;
  count->moment_s += count->clicks * (time_s - count->first_s);
  count->last_s = time_s;
  count->clicks++;
}

// Least squares of time on the click's number.
Ramp count_ramp(const Count* count) {
  const double n = count->clicks;
  const double middle = (n - 1) / 2;
  const double period_s = (count->moment_s - middle * count->sum_s) / (n * (n * n - 1) / 12);
  return (Ramp){count->first_s + count->sum_s / n, middle, 1 / fmax(period_s, 1e-3)};
}
