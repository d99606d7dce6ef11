#include "song/follower.h"

#include "form/route.h"
#include "song/tuning.h"
#include "track/lineage.h"

static const double TAP_STEPS = 1.4;     // with no further tap by then, the taps are over
static const float TOLD_SPREAD = 0.02F;  // relative doubt about a tempo that was counted

void follower_init(Follower* follower, const FollowSettings* settings) {
  follower->settings = *settings;
  follower->style = settings->style;
  follower->chart = follower_grid(follower);
  follower->known.bpm = 0;
  follower->known.bar.beats = 0;
  follower_forget(follower);
}

void follower_forget(Follower* follower) {
  follower->last_stroke_s = follower->echo_s = follower->metred_s = follower->heard_s = -INFINITY;
  follower->armed_s = INFINITY;
  follower->first_bar = 0;
  counter_clear(&follower->counter);
  count_clear(&follower->taps);
  groove_clear(&follower->groove);
  bank_clear(&follower->bank);
  follower_pass(follower, ON_FORGET);
}

void follower_pass(Follower* follower, SongEvent event) {
  follower->state = life_after(follower->state, event);
}

void follower_begin(Follower* follower, Ramp ramp, bool meant) {
  follower->meant = meant;
  follower->drummed_beats = 0;
  follower->began_s = ramp.time_s;
  follower->starts++;
  follower->style = follower->settings.style;
  follower->slack = 0;
  route_begin(&follower->chart, (ChartBar){0}, follower->first_bar);
  belief_begin(&follower->belief, ramp);
  bar_line_clear(&follower->bar_line);
}

void follower_close_count(Follower* follower) {
  if (follower->counter.held.standing == COUNT_TAKEN) counter_drop(&follower->counter);
}

// An Arm that was pressed during this song is for the next.
void follower_confirm_start(Follower* follower) {
  if (follower->armed_s <= follower->began_s) follower->armed_s = INFINITY;
  follower->first_bar = 0;
}

static Transcript transcript_of(Follower* follower) {
  return (Transcript){&follower->groove,       &follower->bar_line.recent,
                      &follower->known,        follower_bar_beats(follower),
                      follower->belief.ramp.w, follower->settings.freeze};
}

void follower_restart_coast(Follower* follower, double now_s) {
  follower->metred_s = follower->heard_s = now_s;
  follower->heard_written_w = follower->written_w;
}

void follower_tell(Follower* follower, SongEvent event, Ramp ramp, Given given, double now_s) {
  follower_pass(follower, event);
  if (ramp.w != follower->belief.ramp.w) anchor_reset(&follower->anchor, (Ramp){now_s, 0, ramp.w});
  belief_impose(&follower->belief, ramp, given, now_s);
  follower_restart_coast(follower, now_s);
  bar_line_clear(&follower->bar_line);
  lineage_start(&follower->bank, follower->belief.ramp, TOLD_SPREAD);
  const Transcript transcript = transcript_of(follower);
  transcribe_begin(&transcript, follower->belief.ramp.phi + 1.5);  // after a count, the coming bar
}

void follower_adopt(Follower* follower, const Choice* choice) {
  Bank* bank = &follower->bank;
  const Chart grid = follower_grid(follower);
  const Adoption adoption = belief_adopt(&follower->belief, bank, choice, &grid);
  const Transcript transcript = transcript_of(follower);
  lineage_mark(bank, choice->reading, adoption.shift);
  if (follower->belief.confirmed) lineage_confirm_stroke(bank, choice->reading);
  if (adoption.same_beat) {
    transcribe_latest(&transcript, bank, choice->reading, adoption.shift);
  } else {
    // A counted song is still the same song, and its pattern may yet set the bar line right.
    if (follower->belief.given < GIVEN_COUNT) bar_line_clear(&follower->bar_line);
    transcribe_again(&transcript, bank, choice->reading, adoption.shift);
  }
  (adoption.same_tempo ? anchor_hear : anchor_reset)(&follower->anchor, follower->belief.ramp);
}

void follower_renumber(Follower* follower, int64_t beats, int64_t since) {
  bar_line_move(&follower->bar_line, beats, since, follower_bar_beats(follower));
  follower->belief.ramp.phi += (double)beats;
  follower->groove.newest += beats;
  lineage_renumber(&follower->bank, beats);
}

void follower_configure(Follower* follower, const FollowSettings* settings, double now_s) {
  const FollowSettings old = follower->settings;
  const int beats = follower_bar_beats(follower);
  const bool released = old.hold && !settings->hold;
  follower->settings = *settings;
  follower->style = settings->style;
  follower->style.beats_per_bar = beats;
  if (released) {  // the drummer may have drifted
    belief_doubt(&follower->belief, GIVEN_TEMPO);
    follower->belief.confirmed = false;
  }
  if (released || (old.freeze && !settings->freeze)) follower_restart_coast(follower, now_s);
  if (!settings->has_part) follower->belief.is_as_written = false;
  if (old.start != settings->start) follower->armed_s = INFINITY;
  if (old.style.beats_per_bar == settings->style.beats_per_bar) return;
  // A count in another meter says little about the bar line, and there is no going back to a break.
  if (follower->state == SONG_PLAYING) belief_doubt(&follower->belief, GIVEN_TEMPO);
  if (!follower_has_pulse(follower)) follower_pass(follower, ON_FORGET);
}

void follower_await_drums(Follower* follower, double now_s) {
  const Ramp ramp = follower->belief.ramp;
  if (!lineage_reopen_at(&follower->bank, (Ramp){now_s, ramp_at(ramp, now_s), ramp.w})) {
    lineage_start(&follower->bank, ramp, TOLD_SPREAD);
  }
}

Ramp follower_ramp(const Follower* follower) {
  Ramp ramp = follower->belief.ramp;
  ramp.phi -= beats_of(follower->slack);
  if (follower->settings.own_tempo) return ramp;
  ramp.time_s += anchor_late_s(&follower->anchor, follower->settings.anchor);
  return ramp;
}

bool follower_is_being_counted(const Follower* follower, double now_s) {
  const Count* taps = &follower->taps;
  return count_in_is_under_way(&follower->counter.held, now_s) ||
         (taps->clicks == 2 && (now_s - taps->last_s) * count_ramp(taps).w < TAP_STEPS);
}

FollowState follower_state(const Follower* follower, double now_s) {
  if (!follower_has_pulse(follower)) {
    const bool counted = follower_may_start(follower) && follower_is_being_counted(follower, now_s);
    return counted ? STATE_COUNTING : STATE_LISTENING;
  }
  if (follower->settings.hold) return STATE_HOLDING;
  const bool is_cued =
      follower->state == SONG_LEADING && ramp_at(follower_ramp(follower), now_s) < 0;
  if (follower->state == SONG_COUNTING || is_cued) return STATE_COUNTING;
  if (follower->settings.own_tempo) return STATE_HOLDING;
  if (life_plays_alone(follower->state)) return STATE_COASTING;
  const bool unmetred = follower_unmetred_beats(follower, now_s) > COAST_AFTER_BEATS;
  return unmetred ? STATE_COASTING : STATE_FOLLOWING;
}

void follower_expect(Follower* follower, const Song* song) { follower->known = *song; }

bool follower_summarise(Follower* follower, double now_s, Song* song) {
  if (follower_state(follower, now_s) != STATE_FOLLOWING) return false;
  if (follower->groove.count <= follower_bar_beats(follower)) return false;
  // Once another song has been played, the recalled one is no longer the one to expect.
  if (!tempi_agree(follower_w(follower), follower->known.bpm / 60)) follower->known.bpm = 0;
  song->bpm = (float)(60 * follower_w(follower));
  groove_summarise(&follower->groove, follower_bar_beats(follower), &song->bar);
  return true;
}

FollowerReport follower_report(const Follower* follower) {
  return (FollowerReport){.armed = follower->armed_s < INFINITY,
                          .written_w = follower->written_w,
                          .anchor_w = follower->anchor.song_w,
                          .push_s = follower->belief.push_s,
                          .is_in_fill = follower->belief.unmetred};
}
