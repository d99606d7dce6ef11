#include "song/count/count_in.h"

static const double APART_STEPS = 1.4;     // the silence that sets a count apart,
static const double APART_S = 0.8;         // unless this is shorter
static const double SCATTER_S = 0.018;     // of the clicks about their line,
static const double SCATTER_SHARE = 0.02;  // with this share of a step on top
static const float POOREST_ENTRY = -3.5F;  // nats: an even opening is the likelier story
static const double NEAR_TEMPO = 0.12;     // a count this near to the song's tempo is meant for it
enum {
  SURE_CLICKS = 4,   // fewer are too often even by chance, unless they fill a bar
  SURE_BEATS = 3,    // struck by the kit, bear out a shorter count
  LONGEST_BARS = 2,  // of clicks; on the sticks, twice as many
  REVISED_BARS = 2,  // after the kit has come in
};
enum { CLEARANCE_STEP_DB = 10, SIGNS_OF_A_COUNT = 3 };  // among other sounds

// What makes clicks is a Drum, a note after those, or one of two sounds that are unlike each other.
enum { STICKS = DRUMS + KIT_SIDE_STICK, UNNAMED = DRUMS + UINT8_MAX };

void counter_clear(Counter* counter) {
  *counter = (Counter){.crash_s = -INFINITY};
  count_clear(&counter->run);
}

Ramp count_in_ramp(const CountIn* count_in) {
  return entry_ramp(count_in->entry, &count_in->count);
}

bool count_in_is_on_sticks(const CountIn* count_in) { return count_in->count.source == STICKS; }

bool count_in_sounds_meant(const CountIn* count_in) {
  return count_in->resemblance <= (count_in_is_on_sticks(count_in) ? LIKE_A_RECORD : LIKE_A_KIT);
}

bool count_in_is_under_way(const CountIn* count_in, double now_s) {
  return count_in->standing == COUNT_POSSIBLE && !count_in->opening.count &&
         (now_s - count_in->count.last_s) * count_ramp(&count_in->count).w < APART_STEPS;
}

// The pad of a stroke that has only one, or else -1. A pad may have several notes, but the toms
// are several pads, and the sticks are one of their own, since a fill may follow on the snare.
static int source_of(const Stroke* stroke) {
  const Drum drum = stroke_lone_drum(stroke);
  if (drum == DRUMS) return -1;
  const int note = stroke->note[drum];
  return note == KIT_SIDE_STICK || drum == DRUM_TOM || drum == DRUM_OTHER ? DRUMS + note
                                                                          : (int)drum;
}

// A microphone may give each click another name, or two at once. So the first clicks need only
// sound alike, and are on the sticks if any is taken for them. After that, the kit may be coming
// in.
static int source_in_run(Count* run, const Stroke* stroke) {
  const int source = source_of(stroke);
  if (stroke->known == KNOWN_BY_NOTE) return source;
  if (stroke->known == KNOWN_AS_LAST && run->clicks && run->clicks < SURE_CLICKS) {
    if (source == STICKS) run->source = source;
    return run->source;
  }
  return source >= 0 ? source : run->source == UNNAMED ? UNNAMED + 1 : UNNAMED;
}

// Two beats cannot show that they are even, so such bars are counted in pairs.
static int counted_bar(const Style* style) {
  return style->beats_per_bar > 2 ? style->beats_per_bar : 2 * style->beats_per_bar;
}

// Idle hits fall evenly now and then, so more is asked of other pads than of the sticks.
static bool is_plainly_counted(const Count* count, int bar) {
  const bool rests = count->clicks <= count->last_step;
  return count_scatter_s(count) < SCATTER_S + SCATTER_SHARE / count_ramp(count).w &&
         (!rests || (count->clicks > SURE_CLICKS &&
                     (count->run_step % bar == 0 || count_is_swung(count, bar))));
}

static bool has_songs_tempo(Ramp ramp, CountRules rules) {
  return fabs(ramp.w - rules.expected_w) < NEAR_TEMPO * rules.expected_w;
}

// "One, two, three", a silent beat, and the kit on the downbeat.
static bool leaves_last_beat(const CountIn* count_in, CountRules rules) {
  const Count* count = &count_in->count;
  const int bar = counted_bar(rules.style);
  return count->clicks == bar - 1 && count->clicks > 2 && count->last_step == bar - 2 &&
         count_in->entry.downbeat == bar && count_in->entry.beats_a_step == 1 &&
         (count_in_is_on_sticks(count_in) ||
          (is_plainly_counted(count, bar) && has_songs_tempo(count_in_ramp(count_in), rules)));
}

static bool has_clicks_enough(const CountIn* count_in, CountRules rules) {
  const Count* count = &count_in->count;
  const double beats_a_step = count_in->entry.beats_a_step;
  const int bar = beats_a_step < 1 ? rules.style->beats_per_bar : counted_bar(rules.style);
  const bool sticks = count_in_is_on_sticks(count_in);
  const bool whole =
      count->clicks * beats_a_step > (rules.stated_beats ? rules.stated_beats : bar) - 0.1;
  if (!sticks && !is_plainly_counted(count, bar)) return false;
  if (beats_a_step != 1) return whole && count->clicks >= SURE_CLICKS;
  const int needed = !rules.stated_beats ? SURE_CLICKS : sticks ? 2 : 3;
  return whole || count->clicks >= needed;
}

static bool is_sure(const CountIn* count_in, CountRules rules) {
  const int struck = entry_beats_struck(count_in->entry, &count_in->count, &count_in->opening);
  const bool meant = count_in_is_on_sticks(count_in) || count_in->after_crash;
  if (rules.is_between_songs && !count_in_sounds_meant(count_in)) return false;
  return (!count_in->opening.count && has_clicks_enough(count_in, rules)) ||
         (meant && struck >= SURE_BEATS) || (struck && leaves_last_beat(count_in, rules));
}

static bool is_no_count(const CountIn* count_in, CountRules rules) {
  const Count* count = &count_in->count;
  const bool sticks = count_in_is_on_sticks(count_in);
  const int longest = rules.stated_beats
                          ? rules.stated_beats
                          : (sticks ? 2 : 1) * LONGEST_BARS * counted_bar(rules.style);
  if (count->before_s < fmin(APART_STEPS / count_ramp(count).w, APART_S)) return true;
  if (count_in->entry.score == -INFINITY) return true;
  return count->last_step * count_in->entry.beats_a_step > longest + 0.1 ||
         (!sticks && count_in->entry.score < POOREST_ENTRY);
}

static bool is_settled(const CountIn* count_in, const Style* style, double now_s) {
  const Opening* opening = &count_in->opening;
  const double since_s = opening->count ? opening->strokes[0].time_s : count_in->count.last_s;
  return opening->count == MOST_ENTRY_STROKES ||
         (now_s - since_s) * count_in_ramp(count_in).w > REVISED_BARS * counted_bar(style) + 0.5;
}

static void hear_kit(CountIn* count_in, const Stroke* stroke) {
  const Ramp steps = count_ramp(&count_in->count);
  const double step = ramp_at(steps, stroke->time_s);
  opening_add(&count_in->opening, stroke);
  if (fabs(wrap(step, 1)) < fmin(0.12, 0.06 * steps.w)) {
    count_steady(&count_in->count, stroke->time_s, (int)lround(step));
  }
}

static void review(CountIn* count_in, CountRules rules) {
  count_in->entry = entry_find(&count_in->count, &count_in->opening, rules);
  if (is_no_count(count_in, rules)) {
    count_in->standing = COUNT_NONE;
  } else if (count_in->standing != COUNT_TAKEN) {
    count_in->standing = is_sure(count_in, rules) ? COUNT_SURE : COUNT_POSSIBLE;
  }
}

// Whether a run is a new beginning, and not the kit coming in on one drum.
static bool breaks_with(const Count* run, const CountIn* held) {
  if (held->standing == COUNT_NONE) return true;
  const bool false_start = held->count.clicks == 2 && run->first_s == held->count.last_s;
  return run->before_s >= APART_S &&
         (false_start || run->before_s * count_ramp(&held->count).w >= APART_STEPS);
}

// Holds the latest run in place of the held count, if that is what it is. One that was taken gives
// way only to one that is sure.
static bool hold_run(Counter* counter, const Stroke* stroke, CountRules rules) {
  const Count* run = &counter->run;
  if (run->clicks < 2 || !breaks_with(run, &counter->held)) return false;
  CountIn fresh = {.count = *run,
                   .after_crash = run->first_s - counter->crash_s < run->before_s + 0.1,
                   .resemblance = stroke->sounded.resemblance,
                   .background_db = INT8_MIN};
  review(&fresh, rules);
  const CountStanding needed = counter->held.standing == COUNT_TAKEN ? COUNT_SURE : COUNT_POSSIBLE;
  if (fresh.standing < needed) return false;
  counter->held = fresh;
  return true;
}

// A guitar or a record has even attacks too. The signs of a count are the sticks, the song's tempo,
// and each step by which the clicks are above the rest of the sound.
static bool are_meant(const LoudClicks* clicks, const Count* count, CountRules rules) {
  const int sticks = (clicks->sticks > 0) + (2 * clicks->sticks > LOUD_CLICKS);
  const int tempo = has_songs_tempo(count_ramp(count), rules) ? 1 : -(rules.expected_w > 0);
  return sticks + tempo + min_int(clicks->clearance_db / CLEARANCE_STEP_DB, 2) >= SIGNS_OF_A_COUNT;
}

// Where nothing else has been playing, the soft strokes among loud ones are a groove's.
static bool hold_loud_clicks(Counter* counter, Resemblance resemblance, CountRules rules) {
  LoudClicks clicks;
  if (!loud_clicks_find(&counter->sounds, &clicks)) return false;
  if (resemblance == LIKE_A_KIT && 2 * clicks.sticks < LOUD_CLICKS) return false;
  CountIn fresh = {.background_db = clicks.background_db};
  count_clear(&fresh.count);
  for (int i = 0; i < LOUD_CLICKS; i++) {
    count_click(&fresh.count, clicks.times_s[i], clicks.sticks ? STICKS : UNNAMED);
  }
  if (fresh.count.clicks < LOUD_CLICKS || !are_meant(&clicks, &fresh.count, rules)) return false;
  review(&fresh, rules);
  if (fresh.standing != COUNT_SURE) return false;
  counter->held = fresh;
  counter->run = fresh.count;
  return true;
}

bool counter_takes_for_background(const Counter* counter, const Stroke* stroke) {
  const CountIn* held = &counter->held;
  return held->standing == COUNT_TAKEN && !held->opening.count && stroke->known != KNOWN_BY_NOTE &&
         stroke->sounded.level_db <= held->background_db &&
         ramp_at(count_in_ramp(held), stroke->time_s) < 1;
}

Revision counter_hear(Counter* counter, const Stroke* stroke, CountRules rules) {
  CountIn* held = &counter->held;
  if (stroke->known != KNOWN_BY_NOTE) {
    recent_sounds_add(&counter->sounds, stroke);
    if (rules.is_between_songs && hold_loud_clicks(counter, stroke->sounded.resemblance, rules)) {
      return (Revision){REVISED_NOTHING, 0};
    }
  }
  const int source = source_in_run(&counter->run, stroke);
  count_click(&counter->run, stroke->time_s, source);
  if (source < 0) counter->run.clicks = 0;
  if (stroke->velocity[DRUM_CRASH]) counter->crash_s = stroke->time_s;
  if (held->standing && is_settled(held, rules.style, stroke->time_s)) held->standing = COUNT_NONE;
  const bool clicked = held->standing && counter->run.first_s == held->count.first_s;
  const bool replaced = !clicked && hold_run(counter, stroke, rules);
  if (replaced || !held->standing) return (Revision){REVISED_NOTHING, 0};

  const Entry old = held->entry;
  const bool taken = held->standing == COUNT_TAKEN;
  if (clicked) {
    held->count = counter->run;
    held->resemblance = stroke->sounded.resemblance;
  } else {
    hear_kit(held, stroke);
  }
  review(held, rules);
  if (!taken) return (Revision){REVISED_NOTHING, 0};
  if (!held->standing) return (Revision){REVISED_AWAY, 0};
  if (clicked || held->entry.beats_a_step != old.beats_a_step) return (Revision){REVISED_BEAT, 0};
  const int beats = old.downbeat - held->entry.downbeat;
  return (Revision){beats ? REVISED_ENTRY : REVISED_NOTHING, beats};
}

void counter_drop(Counter* counter) {
  counter->held.standing = COUNT_NONE;
  counter->run.before_s = 0;
}
