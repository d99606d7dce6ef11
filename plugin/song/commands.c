#include "song/commands.h"

#include "track/tuning.h"

enum { FEWEST_TAPS = 3 };
static const double NEAR_BEATS = 0.25;  // a press this near a beat names it, and does not move it

void command_tap(Follower* follower, double now_s) {
  count_click(&follower->taps, now_s, 0);
  if (follower->taps.clicks < FEWEST_TAPS) return;
  Ramp ramp = count_ramp(&follower->taps);
  if (!style_allows(&follower->settings.style, ramp.w)) return;
  // From rest the taps are a count-in. In a song they set the beat, and the bar is found anew.
  const bool in_song = follower_has_pulse(follower) && follower->began_s < follower->taps.first_s;
  ramp.phi += in_song ? round(ramp_at(follower->belief.ramp, now_s) - ramp_at(ramp, now_s))
                      : -follower_bar_beats(follower);
  follower_tell(follower, ON_WORD, ramp, in_song ? WORD_TEMPO : WORD_COUNTED, now_s);
}

// Before it has locked on, the tempo is the best reading's, or else the hint's.
void command_beat_one(Follower* follower, double now_s) {
  const Bank* bank = &follower->bank;
  Ramp ramp = {now_s, 0, follower_hint_w(follower)};
  if (follower_has_pulse(follower)) {
    ramp = follower->belief.ramp;
  } else if (bank->strokes >= FEWEST_STROKES && bank->count &&
             now_s - follower->last_stroke_s < PAUSE_S) {
    ramp = bank_reading(bank, 0)->timing.ramp;
  }
  if (!style_allows(&follower->settings.style, ramp.w)) return;
  const double off = wrap(ramp_at(ramp, now_s), 1);
  const double in_bar = fabs(off) < NEAR_BEATS ? off : 0;
  const double position = follower_has_pulse(follower) ? chart_nearest(follower_chart(follower),
                                                                       ramp_at(ramp, now_s), in_bar)
                                                       : in_bar;
  follower_tell(follower, ON_WORD, (Ramp){now_s, position, ramp.w}, WORD_NAMED, now_s);
}

void command_scale_tempo(Follower* follower, double factor, double now_s) {
  const double w = follower->belief.ramp.w * factor;
  if (!follower_has_pulse(follower) || !style_allows(&follower->settings.style, w)) return;
  const double position = ramp_at(follower->belief.ramp, now_s);
  const double downbeat = (double)chart_bar_at(follower_chart(follower), position).first;
  follower_tell(follower, ON_WORD, (Ramp){now_s, downbeat + (position - downbeat) * factor, w},
                follower->belief.word ? follower->belief.word : WORD_TEMPO, now_s);
}

void command_stop(Follower* follower, double now_s) {
  follower_end(follower, now_s - follower->last_stroke_s < STOP_PAUSE_S ? ON_STOP : ON_SILENCE);
}
