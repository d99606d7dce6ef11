#include "play/smoothing.h"

#include "track/tuning.h"

// At a middling tightness. docs/accuracy.md has what these were chosen on.
static const double SMOOTHING_SPAN = 3;  // what full tightness multiplies the next two by
static const double MEETING_RATE = 0.9;  // it goes over half of the way to the drummer in a beat,
static const double MOST_BEAT_CHANGE = 0.0345;  // but hardly changes speed by more than is noticed
static const double SMALL_CHANGE = 0.018;       // one under this is likely a stroke's own error,
static const double SMALL_CHANGE_IGNORED = 0.57;  // and up to this share of it is left out
static const double FURTHEST_BEATS = 0.047;       // from the drummer: any more would be a flam
static const double SMOOTHED_W = 2;          // those are for 120 BPM. The same error is a larger
static const double QUICKNESS_POWER = 2.25;  // change of a quicker beat, which is evened out more,
static const double FURTHEST_QUICK_BEATS = 0.15;  // but never let further off than this

// How readily the backing goes with the drummer, in nats.
static const double CERTAINTY_READINESS = 2.4;  // for all certainty
static const double USUAL_CERTAINTY = 0.9;      // beyond this
static const double FILL_READINESS = -0.9;      // a fill is often rushed, and the next bar is not
static const double OPENING_READINESS = 0.9;    // a count is seldom quite the tempo,
static const double OPENING_BEATS = 6;          // which takes about this long to settle

Smoothing smoothing_make(double last_beat_s) { return (Smoothing){.gap = {last_beat_s, 0, 0}}; }

void smoothing_hear(Smoothing* smoothing, Ramp before, Ramp after, Trust trust) {
  Ramp* gap = &smoothing->gap;
  const double moved = wrap(after.phi - ramp_at(before, after.time_s), 1);
  const double sped = after.w - before.w;
  smoothing->trust = trust;
  smoothing->beats_heard = max_int(smoothing->beats_heard, 1);
  if (fabs(moved) < 2 * AGREE_BEATS && fabs(sped) < 2 * AGREE_TEMPO * before.w) {
    gap->phi += moved + sped * (gap->time_s - after.time_s);
    gap->w += sped;
  } else {
    gap->phi = gap->w = 0;
  }
}

// How readily it goes with the drummer: 1 for a sure beat in mid-song.
static double readiness(const Smoothing* smoothing) {
  const Trust trust = smoothing->trust;
  return exp(OPENING_READINESS * exp(-smoothing->beats_heard / OPENING_BEATS) +
             CERTAINTY_READINESS * (trust.certainty - USUAL_CERTAINTY) +
             FILL_READINESS * trust.is_in_fill);
}

// Shares of the speed by which to play the coming beat faster.
typedef struct {
  double lasting;
  double once;  // on top of that, or it would be heard to flam
} SpeedChange;

// It lies between taking the drummer's tempo and meeting the drummer's next beat.
static SpeedChange change_for(const Smoothing* smoothing, double w) {
  const double tightness = smoothing->trust.tightness;
  const double scale = pow(SMOOTHING_SPAN, 2 * tightness - 1);
  const double behind = smoothing->gap.phi + smoothing->gap.w / w;  // in beats, at the coming one
  const double slower = smoothing->gap.w / w;
  const double quickness = pow(w / SMOOTHED_W, QUICKNESS_POWER);
  const double kept = exp(-scale * readiness(smoothing) * MEETING_RATE / quickness);
  const double wanted = (1 - kept) * behind + kept * slower;
  const double ignored =
      SMALL_CHANGE_IGNORED * fmin(2 - 2 * tightness, 1) / (1 + pow(wanted / SMALL_CHANGE, 2));
  const double most = scale * MOST_BEAT_CHANGE;
  const double eased = (1 - ignored) * wanted;
  // A backing that was out on one side of the drummer does not swing through to the other.
  const bool would_overshoot = (behind - eased) * smoothing->gap.phi < 0;
  const double lasting = clamp(would_overshoot ? behind : eased, -most, most);
  const double furthest = fmin(FURTHEST_BEATS * quickness, FURTHEST_QUICK_BEATS);
  return (SpeedChange){lasting, behind - lasting - clamp(behind - lasting, -furthest, furthest)};
}

static Ramp ramp_with(const Smoothing* smoothing, Ramp belief, SpeedChange change) {
  const Ramp gap = smoothing->gap;
  const double w = belief.w - gap.w + (change.lasting + change.once) * belief.w;
  return (Ramp){gap.time_s, ramp_at(belief, gap.time_s) - gap.phi, w};
}

Ramp smoothing_ramp(const Smoothing* smoothing, Ramp belief) {
  return ramp_with(smoothing, belief, change_for(smoothing, belief.w));
}

// A stroke just before the beat comes too late for the pulse. Making up for that would be one more
// change of speed, so it goes on from where it is, unless it is still on its way to another beat.
void smoothing_pass_beat(Smoothing* smoothing, Ramp belief, double heard_s) {
  const SpeedChange change = change_for(smoothing, belief.w);
  const double meant = ramp_at(ramp_with(smoothing, belief, change), heard_s);
  const bool is_near = smoothing->beats_heard && fabs(wrap(meant, 1)) < FURTHEST_BEATS;
  const double missed = is_near ? wrap(meant, 1) : 0;
  smoothing->gap = (Ramp){heard_s, ramp_at(belief, heard_s) - meant + missed,
                          smoothing->gap.w - (change.lasting - missed) * belief.w};
  smoothing->beats_heard += smoothing->beats_heard > 0;
}
