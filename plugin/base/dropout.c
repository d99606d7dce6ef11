#include "base/dropout.h"

#include "base/numbers.h"

static const double JITTER_S = 0.008;  // beyond a block, which is as far as a call can slide
static const double LASTING_S = 0.02;  // with no gain on the lateness, the host has given it up
static const double GAIN_S = 0.002;
static const double DRIFT = 1e-3;  // between a sound card's clock and the system's, at most
static const double TRUSTED_S = 1, MOST_TRUST_S = 4, LAPSE_S = 1;
static const double HASTE = 20;  // a host that is a twentieth faster than time earns no trust

static void keep_time(DropoutWatch* watch, double late_s, double length_s) {
  watch->least_late_s = 0;
  watch->origin_s += fmin(late_s, DRIFT * length_s);
  watch->trust_s = fmax(watch->trust_s + HASTE * fmin(late_s, 0), 0);
}

// A block is timed by its end, which is the same whether or not the host splits its cycles.
double dropout_lateness_s(const DropoutWatch* watch, double now_s, double start_s,
                          double length_s) {
  return now_s - (watch->origin_s + start_s + length_s);
}

double dropout_watch(DropoutWatch* watch, double now_s, double start_s, double length_s) {
  if (watch->origin_s == 0) watch->origin_s = now_s - (start_s + length_s);
  const double late_s = dropout_lateness_s(watch, now_s, start_s, length_s);
  watch->trust_s = fmin(watch->trust_s + length_s, MOST_TRUST_S);
  if (late_s < length_s + JITTER_S) {
    keep_time(watch, late_s, length_s);
    return 0;
  }
  if (watch->least_late_s == 0 || late_s < watch->least_late_s - GAIN_S) {
    watch->least_late_s = late_s;
    watch->level_s = now_s;
  }
  if (now_s - watch->level_s < LASTING_S) return 0;

  const double lost_s = watch->trust_s >= TRUSTED_S ? watch->least_late_s : 0;
  watch->origin_s += watch->least_late_s - lost_s;
  watch->trust_s = fmax(watch->trust_s - LAPSE_S, 0);
  watch->least_late_s = 0;
  return lost_s;
}
