#include "track/switch_cost.h"

#include "base/vector.h"
#include "track/tuning.h"

static const float SLIP_BEATS = 0.45F;  // a beat that has slipped this far still keeps the bar

bool tempi_agree(double w, double other_w) { return fabs(w - other_w) < AGREE_TEMPO * w; }

bool ramps_agree(Ramp a, Ramp b) {
  return tempi_agree(a.w, b.w) && fabs(wrap(a.phi - ramp_at(b, a.time_s), 1)) < AGREE_BEATS;
}

// How some readings lie against the beat to agree with, one to a lane.
typedef struct {
  Vector ratio;   // of that tempo to theirs
  Vector ahead;   // in beats
  Vector to_bar;  // their beat on which its bars begin; but a descendant knows its own bar line
  IntVector descendant;
  Vector verdicts[MOST_BEATS];
} Offsets;

static void measure_offset(Offsets* offsets, int lane, const Reading* reading, Ramp to,
                           int beats_per_bar) {
  const Ramp ramp = reading->timing.ramp;
  const double ahead = wrap(ramp.phi - ramp_at(to, ramp.time_s), beats_per_bar);
  offsets->ratio[lane] = (float)to.w / (float)ramp.w;
  offsets->ahead[lane] = (float)ahead;
  offsets->to_bar[lane] = (float)(reading->descendant ? (double)-reading->to_song : ahead);
  offsets->descendant[lane] = -(int)reading->descendant;
  for (int downbeat = 0; downbeat < beats_per_bar; downbeat++) {
    offsets->verdicts[downbeat][lane] = reading_verdict(reading, downbeat);
  }
}

// 0 for a small difference, rising to 1 at twice the limit: no cliff for a reading to fall off.
static Vector distance(Vector difference, float limit) {
  return vector_max(vector_min(vector_abs(difference) * (1 / limit) - 1, vector_all(1)),
                    vector_all(0));
}

static Vector tempo_cost(const SwitchCost* cost, const Offsets* offsets) {
  const Vector faster = vector_max(offsets->ratio, 1 / (offsets->ratio + 1e-6F));
  const Vector level = vector_if(faster < 2.5F, vector_all(2),
                                 vector_if(faster < 3.5F, vector_all(3), vector_all(4)));
  const Vector other = vector_if(offsets->descendant & (faster < WIDEST_JUMP),
                                 vector_all(cost->jump), vector_all(cost->tempo));
  return cost->level + distance(faster / level - 1, SWITCH_SPREAD) * (other - cost->level);
}

static Vector phase_cost(const SwitchCost* cost, const Offsets* offsets) {
  const Vector off = vector_apart(offsets->ahead, 1);
  const Vector off_beat = distance(off, AGREE_BEATS);
  return vector_if(offsets->descendant, cost->slip * off_beat,
                   cost->phase * off_beat + cost->turn * distance(off, TURN_BEATS));
}

// Returns the bonuses, at the downbeat that suits each best.
static Vector stand(const SwitchCost* cost, const Offsets* offsets, int beats_per_bar,
                    Vector* downbeats) {
  const Vector off_tempo = distance(offsets->ratio - 1, SWITCH_SPREAD);
  const Vector bar_cost = cost->bar * vector_if(offsets->descendant, vector_all(1), 1 - off_tempo);
  Vector best = vector_all(-INFINITY);
  for (int downbeat = 0; downbeat < beats_per_bar; downbeat++) {
    const Vector off_bar = vector_apart((float)downbeat - offsets->to_bar, (float)beats_per_bar);
    const Vector bonus = offsets->verdicts[downbeat] - bar_cost * distance(off_bar, SLIP_BEATS);
    *downbeats = vector_if(bonus > best, vector_all((float)downbeat), *downbeats);
    best = vector_max(bonus, best);
  }
  const Vector in_phase = phase_cost(cost, offsets);
  return vector_min(best, vector_all(cost->ceiling)) -
         (in_phase + off_tempo * (tempo_cost(cost, offsets) - in_phase));
}

void switch_cost_standings(const SwitchCost* cost, const Reading* const* readings, int count,
                           int beats_per_bar, Standing* standings) {
  Offsets all[MOST_READINGS / LANES];
  for (int i = 0; i < (count + LANES - 1) / LANES * LANES; i++) {
    measure_offset(&all[i / LANES], i % LANES, readings[min_int(i, count - 1)], cost->ramp,
                   beats_per_bar);
  }
  for (int first = 0; first < count; first += LANES) {
    Vector downbeats = {0};
    const Vector bonuses = stand(cost, &all[first / LANES], beats_per_bar, &downbeats);
    for (int lane = 0; lane < min_int(LANES, count - first); lane++) {
      standings[first + lane] = (Standing){bonuses[lane], (int)downbeats[lane]};
    }
  }
}
