#include "song/starting.h"

#include "form/route.h"
#include "song/tuning.h"
#include "track/lineage.h"

static const double SAME_TEMPO = 0.05;       // a count this near to the song's tempo,
static const double SAME_BEAT_BEATS = 0.17;  // and to its beat, keeps its time
static const double REST_DRIFT = 0.006;      // with this share of a rest on top,
static const double MOST_REST_DRIFT = 0.3;   // up to so many beats
static const double ENDING_S = 0.8;          // the least silence between a song and the next count
static const double CARRIED_ON_BEATS = 1.5;  // clicks that follow a hit sooner are in its bar

// A way of keeping time: so many clicks a beat, on a grid of `beats`.
typedef struct {
  double clicks, beats;
} Division;

static bool falls_on(Division division, Ramp song, const Count* count, double drift) {
  const double room = fmin(SAME_BEAT_BEATS, division.beats / 3) + drift;
  return fabs(count_ramp(count).w / song.w / division.clicks - 1) < SAME_TEMPO &&
         fabs(wrap(ramp_at(song, count->last_s), division.beats)) < room;
}

// The sticks keep time only in the first three ways. Other pads also play fills and cross-rhythms.
// They may be a further `drift` beats off.
static bool keeps_time(const Follower* follower, const CountIn* count_in, double drift) {
  static const Division DIVISIONS[] = {{1, 1},    {0.5, 1},       {2, 0.5},        {3, 1.0 / 3},
                                       {4, 0.25}, {1.5, 1.0 / 3}, {4.0 / 3, 0.25}, {2.0 / 3, 0.5}};
  const int usual = count_in_is_on_sticks(count_in) ? 3 : COUNT_OF(DIVISIONS);
  for (int i = 0; i < usual; i++) {
    if (falls_on(DIVISIONS[i], follower->belief.ramp, &count_in->count, drift)) return true;
  }
  return false;
}

// The next song may have the same tempo, and its count fall on the old beat by chance.
static bool crosses_the_bar(const Follower* follower, const CountIn* count_in) {
  const Ramp song = follower->belief.ramp;
  const Ramp counted = count_in_ramp(count_in);
  const double apart = ramp_at(song, counted.time_s) - counted.phi;
  return count_in->count.before_s * song.w > CARRIED_ON_BEATS && tempi_agree(song.w, counted.w) &&
         fabs(wrap(apart, follower_bar_beats(follower))) > 0.5;
}

static bool is_in_mid_rest(const Follower* follower, double now_s) {
  const Chart* chart = &follower->chart;
  const ChartBar bar = chart_bar_at(chart, ramp_at(follower_ramp(follower), now_s));
  return life_plays_alone(follower->state) && !route_is_near_end(chart, bar);
}

// After a fault, what was played before we came back is not known to have been silence.
static bool may_follow_playing(const Follower* follower, const Count* count) {
  return follower->state == SONG_INTERRUPTED &&
         fmin(count->before_s, count->first_s - follower->began_s) < ENDING_S;
}

// Even strokes on one pad are common enough within a song, and a drummer may count the band back
// in from a break. Once the song has fallen silent, though, the sticks always mean another. While
// it plays alone, beginning it again would be the worst mistake.
static bool begins_a_song(const Follower* follower, const CountIn* count_in) {
  const bool sticks = count_in_is_on_sticks(count_in);
  if (!follower_may_start(follower)) return false;
  const double before_s = count_in->count.before_s;
  if (!sticks && may_follow_playing(follower, &count_in->count)) return false;
  if (follower_keeps_place(follower, count_in->count.last_s)) {
    return sticks || !keeps_time(follower, count_in, 0);
  }
  if (!follower_has_pulse(follower)) return true;
  const bool ended = sticks || count_in->after_crash
                         ? before_s >= ENDING_S
                         : before_s * follower->belief.ramp.w >= follower_bar_beats(follower);
  if (!ended || follower->settings.hold) return false;
  const bool is_rest = is_in_mid_rest(follower, count_in->count.last_s);
  if (is_rest && follower->settings.own_tempo) return false;
  if (is_rest && !sticks) return count_in->after_crash && !keeps_time(follower, count_in, INFINITY);
  const double drift =
      is_rest ? fmin(REST_DRIFT * before_s * follower->belief.ramp.w, MOST_REST_DRIFT) : 0;
  return !keeps_time(follower, count_in, drift) || (sticks && crosses_the_bar(follower, count_in));
}

bool starting_hear_count(Follower* follower, const Stroke* stroke) {
  const bool is_between_songs =
      !follower_has_pulse(follower) && follower->state != SONG_INTERRUPTED;
  const CountRules rules = {&follower->settings.style, follower->settings.count_beats,
                            &follower->settings.opening, follower_hint_w(follower),
                            is_between_songs};
  if (counter_takes_for_background(&follower->counter, stroke)) return true;
  const Revision revision = counter_hear(&follower->counter, stroke, rules);
  CountIn* count_in = &follower->counter.held;
  const bool sure = count_in->standing == COUNT_SURE;
  if (sure && !begins_a_song(follower, count_in)) {
    counter_drop(&follower->counter);
  } else if (sure || revision.kind == REVISED_BEAT) {
    const Ramp ramp = count_in_ramp(count_in);
    if (sure || !tempi_agree(ramp.w, follower->belief.ramp.w)) {
      follower_begin(follower, (Ramp){stroke->time_s, 0, 0}, true);
    }
    count_in->standing = COUNT_TAKEN;
    follower_tell(follower, ON_COUNT, ramp, GIVEN_COUNT, stroke->time_s);
    return true;
  } else if (revision.kind == REVISED_ENTRY) {
    follower_renumber(follower, revision.beats, 0);
    follower_pass(follower, ON_COUNT);
  } else if (revision.kind == REVISED_AWAY) {
    belief_doubt(&follower->belief, GIVEN_NOTHING);
    follower->meant = false;
  }
  return false;
}

SwitchCost starting_switch_cost(const Follower* follower, double now_s) {
  const double hint_w = follower_hint_w(follower);
  return (SwitchCost){.ramp = {now_s, 0, hint_w},
                      .level = hint_w > 0 ? TOLD : HINT_TEMPO,
                      .tempo = HINT_TEMPO,
                      .jump = HINT_TEMPO,
                      .bar = follower_keeps_place(follower, now_s) ? COUNTED_BAR : 0,
                      .ceiling = INFINITY};
}

// Whether the playing since a break is where the song would be by now.
static bool is_in_time(const Follower* follower, const Choice* choice) {
  const Ramp song = follower->belief.ramp;
  const double back_s = follower->bank.first_stroke_s;
  const Chart grid = follower_grid(follower);
  const int64_t shift = belief_numbering(&follower->belief, choice, &grid);
  const double off = ramp_at(choice->ramp, back_s) + (double)shift - ramp_at(song, back_s);
  const bool has_rested = follower->state == SONG_BREAK;  // a band that plays on hardly drifts
  const double room = has_rested ? silence_drift((back_s - song.time_s) * song.w) : SAME_BEAT_BEATS;
  return tempi_agree(song.w, choice->ramp.w) && fabs(off) < room;
}

static bool has_returned(const Follower* follower, const Choice* choice) {
  const Reading* reading = choice->reading;
  return follower_keeps_place(follower, choice->ramp.time_s) && !reading->unmetred &&
         reading->beats_heard >= 2 &&
         reading->lead > (reading->descendant ? RESUME_LEAD : LOCK_LEAD) &&
         is_in_time(follower, choice);
}

static bool is_rhythm(const Follower* follower, const Choice* choice) {
  const Reading* reading = choice->reading;
  if (follower->bank.strokes < FEWEST_STROKES || reading->beats_heard < FEWEST_BEATS) return false;
  return reading->fit >= LOCK_FIT && reading->lead > LOCK_LEAD;
}

// House music must not start a song, which is mostly counted in anyway. A loop or a click is mostly
// just joined, even by a wash of cymbals.
static bool sounds_like_the_drummer(const Follower* follower) {
  const FollowSettings* settings = &follower->settings;
  const Stroke* last = bank_stroke(&follower->bank, follower->bank.strokes - 1);
  const bool is_song = settings->song_coast_bars > (float)settings->coast_bars;
  return last->sounded.resemblance <= (is_song ? LIKE_A_KIT : LIKE_A_RECORD);
}

static bool has_had_time(const Follower* follower, const Choice* choice) {
  return tempi_agree(choice->ramp.w, follower_hint_w(follower)) ||
         choice->ramp.time_s - follower->bank.first_stroke_s >
             (choice->margin > LOCK_MARGIN ? LOCK_SOON_S : LOCK_LATE_S);
}

// A count too short to go by is borne out by playing that has its beat.
static bool bears_out_count(const Follower* follower, const Choice* choice) {
  const CountIn* count_in = &follower->counter.held;
  return count_in->standing == COUNT_POSSIBLE && count_in_sounds_meant(count_in) &&
         count_in->entry.score > 0 && ramps_agree(choice->ramp, count_in_ramp(count_in));
}

// With no count-in, the song's first downbeat is the first that the pulse is in time for.
static Ramp uncounted_position(const Follower* follower, const Choice* choice) {
  const Chart grid = follower_grid(follower);
  Ramp ramp = choice->ramp;
  ramp.phi -= choice->downbeat;
  const double heard =
      ramp_at(ramp, ramp.time_s + follower_hearing_s(follower) + follower->settings.lead_s);
  const ChartBar bar = chart_bar_at(&grid, heard);
  ramp.phi -= beats_of(bar.first + bar.ticks);
  return ramp;
}

// A stray hit or a swell must not move the song. Playing does, whether or not it is on its beat.
void starting_try_return(Follower* follower, const Choice* choice) {
  const Reading* reading = choice->reading;
  if (follower->bank.strokes < FEWEST_STROKES || reading->unmetred) return;
  const double beats = (choice->ramp.time_s - follower->bank.first_stroke_s) * choice->ramp.w;
  const bool is_sure = beats >= RETURN_BEATS_HEARD &&
                       reading->lead > (reading->descendant ? RESUME_LEAD : LOCK_LEAD);
  if (is_sure || (reading->descendant && beats >= LOOSE_RETURN_BEATS)) {
    follower_pass(follower, ON_LOCK);
  }
}

void starting_try_lock(Follower* follower, const Choice* choice) {
  const double now_s = choice->ramp.time_s;
  if (follower->state == SONG_ENDED || follower_is_being_counted(follower, now_s)) return;
  if (has_returned(follower, choice)) {
    follower_pass(follower, ON_LOCK);
    return;
  }
  if (!follower_may_start(follower) || !is_rhythm(follower, choice)) return;
  if (!sounds_like_the_drummer(follower)) return;
  const bool is_in_mid_song = follower->state == SONG_INTERRUPTED;
  if (is_in_mid_song && !count_in_is_on_sticks(&follower->counter.held)) return;
  if (bears_out_count(follower, choice)) {
    follower->counter.held.standing = COUNT_TAKEN;
    follower_begin(follower, (Ramp){now_s, 0, 0}, true);
    follower_tell(follower, ON_COUNT, count_in_ramp(&follower->counter.held), GIVEN_COUNT, now_s);
  } else if (!is_in_mid_song && follower_start_rule(follower) != START_COUNTED &&
             has_had_time(follower, choice)) {
    lineage_end(&follower->bank);
    follower_begin(follower, uncounted_position(follower, choice), false);
    follower->drummed_beats = (now_s - follower->bank.first_stroke_s) * choice->ramp.w;
    follower_pass(follower, ON_LOCK);
  }
}
