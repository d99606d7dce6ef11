#include "play/clock_steering.h"

static const double HORIZON_BEATS = 2;  // over which an error is worked off
static const double LOST_BEATS = 0.5;   // further off than this, it would take too long

void clock_steering_move(ClockSteering* steering, int64_t beats, const Chart* chart) {
  if (beats * TICKS_A_BEAT % chart_bar_at(chart, steering->ramp.phi).ticks) {
    steering->synced = false;
  }
  steering->ramp.phi += (double)beats;
}

void clock_steering_beat(ClockSteering* steering, CueSink sink, Ramp pulse, const Chart* chart) {
  const int64_t tick = llround(pulse.phi * TICKS_A_BEAT);
  double position = ramp_at(steering->ramp, pulse.time_s);
  if (tick == 0 || fabs(pulse.phi - position) > LOST_BEATS) steering->synced = false;
  if (!steering->synced) {
    position = pulse.phi;
    steering->ramp = pulse;
    steering->synced =
        tick >= 0 && chart_in_bar(chart, tick) == 0 && cue_send(sink, CUE_RESYNC, 1, 0);
  }
  const double w = pulse.w * (1 + (pulse.phi - position) / HORIZON_BEATS);
  if (cue_send(sink, CUE_STEER, 0, 60 * w)) steering->ramp = (Ramp){pulse.time_s, position, w};
}
