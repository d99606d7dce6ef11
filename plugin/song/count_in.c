#include "song/count_in.h"

#include "song/belief.h"

static const double SILENT_CLICKS = 1.4;             // the silence that sets a count apart
static const double QUICKEST_COMPOUND_BEAT_S = 0.4;  // quicker clicks count the thirds
enum { SIDE_STICK = 37 };

// What a run of clicks at a rate must be to count a song in.
typedef struct {
  int a_beat, a_bar, needed;
} Form;

static Form form_of(const Style* style, double clicks_w) {
  const int a_beat = style->compound && 1 / clicks_w < QUICKEST_COMPOUND_BEAT_S ? 3 : 1;
  const int a_bar = a_beat * style->beats_per_bar;
  return (Form){a_beat, a_bar,
                a_bar > 2 ? a_bar : 2 * a_bar};  // two cannot show that they are even
}

// Whether a count could be the drummer keeping time through a break in the present song.
static bool may_be_playing(const Follower* follower, double counted_w, int note) {
  static const double DIVISIONS[] = {0.5, 1, 1.5, 2, 3, 4};
  if (follower->settings.hold) return true;
  if (follower->count.before_s * follower->belief.w < follower_bar_beats(follower)) return true;
  for (int i = 0; note != SIDE_STICK && i < COUNT_OF(DIVISIONS); i++) {
    if (tempi_agree(counted_w, follower->belief.w * DIVISIONS[i])) return true;
  }
  return false;
}

bool count_in_hear(Follower* follower, const Stroke* stroke) {
  Count* count = &follower->count;
  const Drum drum = stroke_lone_drum(stroke);
  if (drum == DRUMS) {
    count_interrupt(count, stroke->time_s);
  } else {
    count_click(count, stroke->time_s, (int)drum);
  }
  if (count->clicks < 3) {
    follower->counting = false;
    return false;
  }
  const Ramp clicks = count_ramp(count);
  const Form form = form_of(&follower->settings.style, clicks.w);
  if (follower->counting) {
    // The same pad goes on alone. It was a count-in only if the kit comes in after a whole bar.
    follower->told_tempo = count->clicks % form.a_bar <= 1 && count->clicks <= 2 * form.needed + 1;
    follower->bar_source = follower->told_tempo ? BAR_COUNTED : BAR_FOUND;
    return false;
  }
  const Ramp beats = {clicks.time_s, (clicks.phi - form.needed) / form.a_beat,
                      clicks.w / form.a_beat};
  if (count->clicks != form.needed || count->before_s * clicks.w < SILENT_CLICKS) return false;
  if (!style_allows(&follower->settings.style, beats.w)) return false;
  if (follower->running && may_be_playing(follower, beats.w, stroke->note[drum])) return false;

  follower_end(follower);
  belief_impose(follower, beats, BAR_COUNTED, stroke->time_s);
  follower->counting = true;
  return true;
}

bool count_in_is_under_way(const Follower* follower, double now_s) {
  const Count* count =
      follower->taps.last_s > follower->count.last_s ? &follower->taps : &follower->count;
  if (count->clicks < 2) return false;
  const double w = count_ramp(count).w;
  const Form form = form_of(&follower->settings.style, w);
  return count->clicks < form.needed && count->before_s * w >= SILENT_CLICKS &&
         (now_s - count->last_s) * w < SILENT_CLICKS &&
         style_allows(&follower->settings.style, w / form.a_beat);
}
