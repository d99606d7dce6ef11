#include "song/meter.h"

static const double EARLY_BEATS = 0.25;  // a stroke this far before a downbeat belongs to its bar

static void keep_at_rest(Follower* follower) {
  const int beats = follower->settings.style.beats_per_bar;
  follower->slack = 0;
  if (beats == follower->style.beats_per_bar) return;
  follower->style.beats_per_bar = beats;
  bank_clear(&follower->bank);
}

void meter_update(Follower* follower, double now_s) {
  if (follower->state == SONG_BREAK) return;
  if (!follower_has_pulse(follower)) {
    keep_at_rest(follower);
    return;
  }
  Ramp ramp = follower->belief.ramp;
  const double position = ramp_at(ramp, now_s) - beats_of(follower->slack) + EARLY_BEATS;
  const ChartBar bar = chart_bar_at(&follower->chart, position);
  const int beats = chart_bar_beats(bar);
  const int shift = modulo(-(bar.first + follower->slack), beats * TICKS_A_BEAT);
  if (!shift && beats == follower->style.beats_per_bar) return;
  follower->style.beats_per_bar = beats;
  follower->slack += shift;
  ramp.phi += beats_of(shift);
  follower_close_count(follower);
  follower_tell(follower, ON_COMMAND, ramp, follower->belief.given, now_s);
}
