#include "song/anchor.h"

static const double LEAN_S = 0.6;        // at full strength, for each unit of relative tempo
static const double MOST_LEAN_S = 0.02;  // any more would be heard as a flam
static const double SETTLING_BEATS = 8;  // a count is seldom quite the tempo that is then played
static const double STEADYING_BEATS = 2;
static const double MEANT_CHANGE = 0.05;  // a drummer who stays this far off,
static const double MEANT_BEATS = 16;     // for this long, means it

void anchor_reset(Anchor* anchor, Ramp ramp) {
  *anchor = (Anchor){.song_w = ramp.w, .recent_w = ramp.w, .heard_s = ramp.time_s, .beats = 1};
}

void anchor_hear(Anchor* anchor, Ramp ramp) {
  const double beats = clamp((ramp.time_s - anchor->heard_s) * ramp.w, 0, 1);
  anchor->heard_s = ramp.time_s;
  anchor->recent_w += (ramp.w - anchor->recent_w) * beats / STEADYING_BEATS;
  if (anchor->beats < SETTLING_BEATS) {
    anchor->beats += beats;
    anchor->song_w += (ramp.w - anchor->song_w) * beats / anchor->beats;
  }
  const bool far = fabs(anchor->recent_w / anchor->song_w - 1) > MEANT_CHANGE;
  anchor->pulling = far ? anchor->pulling + beats : 0;
  if (anchor->pulling > MEANT_BEATS) anchor_reset(anchor, ramp);
}

double anchor_late_s(const Anchor* anchor, float strength) {
  return clamp(strength * LEAN_S * (anchor->recent_w / anchor->song_w - 1), -MOST_LEAN_S,
               MOST_LEAN_S);
}
