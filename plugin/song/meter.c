#include "song/meter.h"

static const double EARLY_BEATS = 0.25;  // a stroke this far before a downbeat belongs to its bar
enum { USUAL_BEATS = 4 };

int meter_beats(ChartBar bar) {
  const int beats = max_int((bar.ticks + TICKS_A_BEAT - 1) / TICKS_A_BEAT, 2);
  if (beats <= MOST_BEATS) return beats;
  static const int GROUPS[] = {4, 3, 5, 7};
  for (int i = 0; i < COUNT_OF(GROUPS); i++) {
    if (beats % GROUPS[i] == 0) return GROUPS[i];
  }
  return USUAL_BEATS;
}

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
  const int beats = meter_beats(bar);
  const int shift = modulo(-(bar.first + follower->slack), beats * TICKS_A_BEAT);
  if (!shift && beats == follower->style.beats_per_bar) return;
  follower->style.beats_per_bar = beats;
  follower->slack += shift;
  ramp.phi += beats_of(shift);
  follower_close_count(follower);
  follower_tell(follower, ON_COMMAND, ramp, follower->belief.given, now_s);
}
