#include "track/switch_cost.h"

#include "base/vector.h"
#include "track/tuning.h"

static const float SLIP_BEATS = 0.45F;  // a beat that has slipped this far still keeps the bar

bool tempi_agree(double w, double other_w) { return fabs(w - other_w) < KIN_TEMPO * w; }

bool ramps_are_kin(Ramp a, Ramp b) {
  return tempi_agree(a.w, b.w) && fabs(wrap(a.phi - ramp_at(b, a.time_s), 1)) < KIN_BEATS;
}

// How some readings lie against the beat to agree with, one to a lane.
typedef struct {
  Lanes ratio;   // of that tempo to theirs
  Lanes ahead;   // in beats
  Lanes to_bar;  // their beat on which its bars begin; but an heir knows its own bar line
  IntLanes heir;
  Lanes verdicts[MOST_BEATS];
} Bearings;

static void take_bearing(Bearings* bearings, int lane, const Reading* reading, Ramp to,
                         int beats_per_bar) {
  const Ramp ramp = reading->timing.ramp;
  const double ahead = wrap(ramp.phi - ramp_at(to, ramp.time_s), beats_per_bar);
  bearings->ratio[lane] = (float)to.w / (float)ramp.w;
  bearings->ahead[lane] = (float)ahead;
  bearings->to_bar[lane] = (float)(reading->heir ? (double)-reading->to_song : ahead);
  bearings->heir[lane] = -(int)reading->heir;
  for (int downbeat = 0; downbeat < beats_per_bar; downbeat++) {
    bearings->verdicts[downbeat][lane] = reading_verdict(reading, downbeat);
  }
}

// 0 for a small difference, rising to 1 at twice the limit: no cliff for a reading to fall off.
static Lanes distance(Lanes difference, float limit) {
  return lanes_max(lanes_min(lanes_abs(difference) * (1 / limit) - 1, lanes_all(1)), lanes_all(0));
}

static Lanes tempo_cost(const Loyalty* loyalty, const Bearings* bearings) {
  const Lanes faster = lanes_max(bearings->ratio, 1 / (bearings->ratio + 1e-6F));
  const Lanes level =
      lanes_if(faster < 2.5F, lanes_all(2), lanes_if(faster < 3.5F, lanes_all(3), lanes_all(4)));
  const Lanes other = lanes_if(bearings->heir & (faster < WIDEST_JUMP), lanes_all(loyalty->jump),
                               lanes_all(loyalty->tempo));
  return loyalty->level + distance(faster / level - 1, LOYAL_SPREAD) * (other - loyalty->level);
}

static Lanes phase_cost(const Loyalty* loyalty, const Bearings* bearings) {
  const Lanes off = lanes_apart(bearings->ahead, 1);
  const Lanes off_beat = distance(off, KIN_BEATS);
  return lanes_if(bearings->heir, loyalty->slip * off_beat,
                  loyalty->phase * off_beat + loyalty->turn * distance(off, TURN_BEATS));
}

// Returns the bonuses, at the downbeat that suits each best.
static Lanes stand(const Loyalty* loyalty, const Bearings* bearings, int beats_per_bar,
                   Lanes* downbeats) {
  const Lanes off_tempo = distance(bearings->ratio - 1, LOYAL_SPREAD);
  const Lanes bar_cost = loyalty->bar * lanes_if(bearings->heir, lanes_all(1), 1 - off_tempo);
  Lanes best = lanes_all(-INFINITY);
  for (int downbeat = 0; downbeat < beats_per_bar; downbeat++) {
    const Lanes off_bar = lanes_apart((float)downbeat - bearings->to_bar, (float)beats_per_bar);
    const Lanes bonus = bearings->verdicts[downbeat] - bar_cost * distance(off_bar, SLIP_BEATS);
    *downbeats = lanes_if(bonus > best, lanes_all((float)downbeat), *downbeats);
    best = lanes_max(bonus, best);
  }
  const Lanes in_phase = phase_cost(loyalty, bearings);
  return lanes_min(best, lanes_all(loyalty->ceiling)) -
         (in_phase + off_tempo * (tempo_cost(loyalty, bearings) - in_phase));
}

void loyalty_standings(const Loyalty* loyalty, const Reading* const* readings, int count,
                       int beats_per_bar, Standing* standings) {
  Bearings all[MOST_READINGS / LANES];
  for (int i = 0; i < (count + LANES - 1) / LANES * LANES; i++) {
    take_bearing(&all[i / LANES], i % LANES, readings[min_int(i, count - 1)], loyalty->ramp,
                 beats_per_bar);
  }
  for (int first = 0; first < count; first += LANES) {
    Lanes downbeats = {0};
    const Lanes bonuses = stand(loyalty, &all[first / LANES], beats_per_bar, &downbeats);
    for (int lane = 0; lane < min_int(LANES, count - first); lane++) {
      standings[first + lane] = (Standing){bonuses[lane], (int)downbeats[lane]};
    }
  }
}
