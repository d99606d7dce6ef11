#include "model/interval.h"

#include "base/numbers.h"

static const double PAUSE_RATIO = 1.75;  // an interval this much too long is a pause or a rest
static const double SAME_PAUSE = 0.2;    // two pauses this alike are a new, slower tempo
static const double JUST_BEFORE = 0.25;  // of an interval: an onset this early still gets its note
enum { MOST_PAUSES = 3 };                // so many in a row are the tempo, alike or not

// A lead of L seconds lowers the threshold by L·w. One of over an interval aims at a later onset.
static double threshold(const Interval* unit, const IntervalSettings* settings, Answer answer) {
  const double lowered = settings->theta - fmax(settings->lead_s[answer], 0) * unit->integrator.w;
  return lowered < 0 ? lowered - floor(lowered) : lowered;
}

static bool can_answer(const Interval* unit, const IntervalSettings* settings, Answer answer) {
  return !unit->crossed[answer] && (unit->learned || !settings->forgiving);
}

static double crossing_s(const Interval* unit, const IntervalSettings* settings, Answer answer) {
  if (!can_answer(unit, settings, answer)) return INFINITY;
  return unit->time_s + integrator_time_to(&unit->integrator, threshold(unit, settings, answer));
}

static bool must_generate(const Interval* unit, const IntervalSettings* settings) {
  return settings->generate && unit->learned && unit->integrator.phi >= 1 && unit->integrator.x;
}

static void plan(Interval* unit, const IntervalSettings* settings) {
  const double step_s =
      must_generate(unit, settings) ? 0 : integrator_step_left_s(&unit->integrator);
  unit->due_s = unit->time_s + step_s;
  for (Answer answer = 0; answer < ANSWERS; answer++) {
    unit->due_s =
        fmin(unit->due_s, fmin(unit->answer_s[answer], crossing_s(unit, settings, answer)));
  }
}

static void advance(Interval* unit, double now_s) {
  if (now_s <= unit->time_s) return;
  integrator_advance(&unit->integrator, now_s - unit->time_s);
  unit->time_s = now_s;
}

// A negative lead cannot raise the threshold past the bound, so it delays the answer.
static void cross(Interval* unit, const IntervalSettings* settings, Answer answer) {
  unit->crossed[answer] = true;
  unit->answer_s[answer] =
      fmin(unit->answer_s[answer], unit->time_s - fmin(settings->lead_s[answer], 0));
}

void interval_start(Interval* unit, const IntervalSettings* settings, uint64_t seed, bool gate,
                    double now_s) {
  *unit = (Interval){.integrator = integrator_make(SLOWEST_HZ, settings->beta, seed),
                     .time_s = now_s,
                     .answer_s = {INFINITY, INFINITY}};
  interval_configure(unit, settings, gate, now_s);
}

// The musician's rules for learning: returns the α to use in place of the paper's.
static double forgive(Interval* unit, double heard_w, double alpha) {
  const double w = unit->integrator.w;
  if (!unit->learned || (unit->learned == 1 && heard_w > PAUSE_RATIO * w)) {
    unit->learned = 0;  // the first interval, or the one after a false start
    return 1;
  }
  if (heard_w * PAUSE_RATIO > w) {
    unit->pauses = 0;
    return alpha;
  }
  const bool alike = unit->pauses && fabs(heard_w / unit->pause_w - 1) < SAME_PAUSE;
  unit->pause_w = heard_w;
  if (!alike && ++unit->pauses < MOST_PAUSES) return 0;
  unit->pauses = 0;
  unit->learned = 0;
  return 1;
}

static double learn(Interval* unit, const IntervalSettings* settings) {
  const double w = unit->integrator.w;
  const double delta_w = integrator_correction(&unit->integrator);
  unit->error_s = unit->learned ? 1 / (w + delta_w) - 1 / w : 0;
  if (settings->freeze) return w;
  double alpha = settings->falling_alpha ? falling_alpha(unit->learned + 1) : settings->alpha;
  if (settings->forgiving) alpha = forgive(unit, w + delta_w, alpha);
  if (!unit->pauses) unit->learned++;
  return learned_weight(w, delta_w, alpha, settings->mean);
}

void interval_onset(Interval* unit, const IntervalSettings* settings, double now_s) {
  advance(unit, now_s);
  const double phi = unit->integrator.phi;
  // An onset that comes just after a generated one is that one, and has had its answers.
  const bool generated = unit->integrator.overdue && phi < JUST_BEFORE;
  for (Answer answer = 0; answer < ANSWERS && !generated; answer++) {
    const double level = threshold(unit, settings, answer);
    const bool just_before = phi >= fmax(level - JUST_BEFORE, level / 2);
    if (settings->forgiving && just_before && can_answer(unit, settings, answer)) {
      cross(unit, settings, answer);
    }
    unit->crossed[answer] = false;
  }
  integrator_reset(&unit->integrator, learn(unit, settings));
  plan(unit, settings);
}

void interval_configure(Interval* unit, const IntervalSettings* settings, bool gate, double now_s) {
  advance(unit, now_s);
  unit->integrator.x = gate;
  unit->integrator.beta = settings->beta;
  plan(unit, settings);
}

Answer interval_step(Interval* unit, const IntervalSettings* settings) {
  const double now_s = unit->due_s;
  bool crossing[ANSWERS];
  for (Answer answer = 0; answer < ANSWERS; answer++) {
    crossing[answer] = crossing_s(unit, settings, answer) <= now_s;
  }
  // A step that is due is taken whole: the clock's rounding must not leave a sliver of it.
  const double step_s = integrator_step_left_s(&unit->integrator);
  if (unit->time_s + step_s <= now_s) {
    integrator_advance(&unit->integrator, step_s);
    unit->time_s = now_s;
  }
  advance(unit, now_s);

  Answer given = ANSWERS;
  for (Answer answer = 0; answer < ANSWERS; answer++) {
    const bool at_bound = unit->integrator.phi >= 1 && can_answer(unit, settings, answer);
    if (crossing[answer] || at_bound) cross(unit, settings, answer);
    if (given == ANSWERS && unit->answer_s[answer] <= now_s) {
      unit->answer_s[answer] = INFINITY;
      given = answer;
    }
  }
  if (must_generate(unit, settings)) {
    integrator_generate(&unit->integrator);
    unit->crossed[ANSWER_NOTE] = unit->crossed[ANSWER_OSC] = false;
  }
  plan(unit, settings);
  return given;
}

Integrator interval_at(const Interval* unit, double now_s) {
  Integrator integrator = unit->integrator;
  if (now_s > unit->time_s) integrator_advance(&integrator, now_s - unit->time_s);
  return integrator;
}
