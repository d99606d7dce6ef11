#include "play/steering.h"

static const double HORIZON_BEATS = 2;  // over which an error is worked off
static const double LOST_BEATS = 0.5;   // further off than this, it would take too long

void steering_move(Steering* steering, int64_t beats, Chart chart) {
  const double from = chart_bar_phase(chart, steering->ramp.phi);
  steering->ramp.phi += (double)beats;
  if (fabs(wrap(chart_bar_phase(chart, steering->ramp.phi) - from, 1)) > 1e-6) {
    steering->synced = false;
  }
}

void steering_beat(Steering* steering, CueSink sink, Ramp pulse, Chart chart) {
  const int64_t beat = llround(pulse.phi);
  double position = ramp_at(steering->ramp, pulse.time_s);
  if (beat == 0 || fabs(pulse.phi - position) > LOST_BEATS) steering->synced = false;
  if (!steering->synced) {
    position = pulse.phi;
    steering->ramp = pulse;
    steering->synced =
        beat >= 0 && chart_beat_in_bar(chart, beat) == 0 && cue_send(sink, CUE_RESYNC, 1, 0);
  }
  const double w = pulse.w * (1 + (pulse.phi - position) / HORIZON_BEATS);
  if (cue_send(sink, CUE_STEER, 0, 60 * w)) steering->ramp = (Ramp){pulse.time_s, position, w};
}
