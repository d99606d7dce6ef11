#include "part/part_follower.h"

#include <string.h>

#include "part/tuning.h"
#include "song/coast.h"
#include "song/navigation.h"
#include "track/tuning.h"

void part_follower_start(PartFollower* listener, const Pulse* pulse, const Follower* follower) {
  const int64_t next = pulse->next > 0 ? pulse->next : 0;
  *listener = (PartFollower){.settings = listener->settings,
                             .tick = chart_round_up(follower_chart(follower), next, TICKS_A_BEAT),
                             .naming = naming_for_next_song(&listener->naming),
                             .match = FIRST_MATCH,
                             .has_drummer = follower_song_state(follower) != SONG_LEADING,
                             .chosen_section = -1};
}

// The places were scored on bars that the song no longer has.
void part_follower_move(PartFollower* listener, int64_t beats) {
  listener->tick += beats * TICKS_A_BEAT;
  if (listener->tick < 0) listener->tick = 0;
  listener->places.count = 0;
  listener->alignment = (Alignment){0};
}

void part_follower_hear(PartFollower* listener, const Stroke* stroke) {
  if (!listener->settings.part || listener->unread == MOST_UNREAD_STROKES) return;
  if (stroke->known != KNOWN_BY_NOTE) listener->hearing = HEARD_BY_EAR;
  listener->strokes[listener->unread].time_s = stroke->time_s;
  listener->strokes[listener->unread++].sounds = sounds_of(stroke);
}

static int64_t beat_end(const PartFollower* listener, const Chart* chart) {
  return chart_round_up(chart, listener->tick + 1, TICKS_A_BEAT);
}

static double step_beats(const Chart* chart) { return (double)GRAINS_A_STEP / chart->beat.grains; }

double part_follower_due_s(const PartFollower* listener, const Pulse* pulse,
                           const Follower* follower) {
  if (!listener->settings.part || !pulse->running) return INFINITY;
  const double last = beats_of(listener->tick) + 1 - step_beats(follower_chart(follower)) / 2;
  return pulse_time_of(pulse, last) + follower_hearing_s(follower);
}

// Returns whether it had any stroke, even a ghost note.
static bool take_beat(PartFollower* listener, const Pulse* pulse, const Chart* chart,
                      HeardBeat* beat) {
  const int steps = steps_of(chart, beat_end(listener, chart) - listener->tick);
  *beat =
      (HeardBeat){.steps = clamp_int(steps, 1, MOST_STEPS_A_BEAT), .hearing = listener->hearing};
  bool is_struck = false;
  int taken = 0;
  for (; taken < listener->unread; taken++) {
    const double position = pulse_position_at(pulse, listener->strokes[taken].time_s);
    const int64_t step = llround((position - beats_of(listener->tick)) / step_beats(chart));
    if (step >= beat->steps) break;
    if (step >= 0) beat->sounds[step] |= listener->strokes[taken].sounds;
    is_struck = true;
  }
  listener->unread -= taken;
  memmove(listener->strokes, listener->strokes + taken,
          (size_t)listener->unread * sizeof *listener->strokes);
  return is_struck;
}

// The drummer may come out of a silence anywhere.
static void rate_match(PartFollower* listener, const HeardBeat* heard, int step) {
  const DrumPart* part = listener->settings.part;
  if (listener->silent_beats >= (int)BREAK_BEATS) listener->alignment = (Alignment){0};
  if (listener->silent_beats) return;
  const float match = beat_match(heard, part, step);
  if (!isnan(match)) listener->match = blend(listener->match, match, MATCH_ALPHA);
  alignment_hear(&listener->alignment, heard, part, step);
  naming_hear(&listener->naming, heard, part, step);
}

// A drummer may leave out a bar on a whim, or all the bars of a longer coast, and come back on the
// next downbeat.
static bool is_missed(PartFollower* listener, const PartBar* bar, bool is_struck, int bar_beats) {
  listener->has_drummer |= is_struck;
  listener->struck_beats += is_struck;
  listener->silent_beats = is_struck ? 0 : listener->silent_beats + 1;
  const bool is_due = listener->has_drummer && bar->is_drummed;
  listener->missed_beats = is_due && !is_struck ? listener->missed_beats + 1 : 0;
  const double bars = listener->settings.silent_bars;
  return listener->missed_beats >=
         fmax(bars * bar_beats + (bars > MISSED_BARS ? 1 : -1), bar_beats + 1);
}

// It decides on the last beat that leaves it time to, since the next bar is sent ahead.
static void choose_next_bar(PartFollower* listener, const Pulse* pulse, Follower* follower) {
  const Chart* chart = follower_chart(follower);
  const ChartBar bar = chart_bar_of(chart, pulse->next - 1);
  const int64_t bar_line = bar.first + bar.ticks;
  if (bar_line <= listener->tick || bar_line - pulse->next > 3 * TICKS_A_BEAT / 2) return;
  const int to = places_choose(&listener->places, listener->settings.part,
                               steps_of(chart, bar_line - listener->tick));
  if (to < 0 || listener->silent_beats > 1 || route_jump_lies_ahead(chart, bar)) return;
  const DrumPart* part = listener->settings.part;
  const PartBar* charted = &part->bars[min_int(listener->places.at[0].bar, part->bar_count - 1)];
  if (naming_allows_jump(&listener->naming, part, &part->sections[charted->section],
                         &part->sections[part->bars[to].section])) {
    follower_jump_with_drummer(follower, bar, to);
  } else {
    listener->places.count = 0;
  }
}

static void forget_choice_once_played(PartFollower* listener, const Chart* chart, int section) {
  if (section != listener->chosen_section && listener->tick > chart->after.tick) {
    listener->chosen_section = -1;
  }
}

// A section that repeats, or that a pedal has chosen, is where the band means to be.
static bool may_jump(const PartFollower* listener, const Chart* chart) {
  return listener->settings.follows_form && !chart->repeat &&
         (listener->chosen_section < 0 ||
          chart_bar_of(chart, beat_end(listener, chart)).form_bar >=
              listener->settings.part->sections[listener->chosen_section].end_bar);
}

bool part_follower_step(PartFollower* listener, const Pulse* pulse, Follower* follower) {
  const DrumPart* part = listener->settings.part;
  const Chart* chart = follower_chart(follower);
  const ChartBar bar = chart_bar_of(chart, listener->tick);
  const PartBar* written = drum_part_bar(part, bar.form_bar);
  const int step = steps_of(chart, bar.form_first + listener->tick - bar.first);
  HeardBeat beat;
  const bool is_struck = take_beat(listener, pulse, chart, &beat);
  if (written) forget_choice_once_played(listener, chart, written->section);
  const bool is_free = may_jump(listener, chart);
  listener->tick = beat_end(listener, chart);
  if (!written) return true;
  if (is_missed(listener, written, is_struck, follower_bar_beats(follower))) return false;
  rate_match(listener, &beat, step);
  follower_mark_as_written(follower, alignment_is_as_written(&listener->alignment));
  if (!is_free) {
    listener->places.count = 0;
    return true;
  }
  places_follow_chart(&listener->places, (int)bar.form_bar, step);
  if (listener->silent_beats > 1) {
    places_pass(&listener->places, part, beat.steps);
  } else {
    places_hear(&listener->places, part, &beat);
  }
  choose_next_bar(listener, pulse, follower);
  return true;
}

bool part_follower_has_had_drums(const PartFollower* listener, const Follower* follower) {
  return follower_has_had_drums(follower) ||
         listener->struck_beats >= PROVING_BARS * follower_bar_beats(follower);
}

void part_follower_yield(PartFollower* listener, const Chart* chart, ChartBar bar) {
  const DrumPart* part = listener->settings.part;
  const int64_t next = route_jump_lies_ahead(chart, bar)
                           ? chart->after.form_bar
                           : chart_bar_of(chart, bar.first + bar.ticks).form_bar;
  listener->places.count = 0;
  listener->chosen_section = part && drum_part_bar(part, next) ? part->bars[next].section : -1;
}
