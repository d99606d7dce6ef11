#include "follow/follower.h"

#include <string.h>

#include "follow/tuning.h"

static const double PAUSE_S = 3.2;       // two beats at the slowest tempo: what came before is over
static const double STOP_PAUSE_S = 1.6;  // after a stop command, a shorter pause ends the song
static const double COAST_AFTER_BEATS = 2.25;  // half notes are still playing
static const double COUNT_SILENCE = 1.4;       // clicks' worth of silence that sets a count apart
static const float TOLD_SPREAD = 0.02F;        // relative doubt about a tempo that was counted
static const double QUICKEST_COMPOUND_BEAT_S = 0.4;  // quicker clicks count the thirds
enum { FEWEST_TAPS = 3, FEWEST_STROKES = 5, SIDE_STICK = 37 };

void follower_init(Follower* follower, const FollowSettings* settings) {
  follower->settings = *settings;
  follower->known.bpm = 0;
  follower->known.bar.beats = 0;
  follower_forget(follower);
}

void follower_forget(Follower* follower) {
  follower->last_stroke_s = follower->heard_s = -INFINITY;
  follower->stopped = false;
  count_clear(&follower->count);
  count_clear(&follower->taps);
  groove_clear(&follower->groove);
  follower_end(follower);
}

static int bar_beats(const Follower* follower) { return follower->settings.style.beats_per_bar; }

static double hint_w(const Follower* follower) {
  return (follower->settings.hint_bpm > 0 ? follower->settings.hint_bpm : follower->known.bpm) / 60;
}

static Loyalty loyalty_at(const Follower* follower, double now_s) {
  if (!follower->running)
    return (Loyalty){{now_s, 0, hint_w(follower)},
                     hint_w(follower) > 0 ? TOLD : HINT_TEMPO,
                     HINT_TEMPO,
                     0,
                     0,
                     0};
  const float age_s = (float)(now_s - follower->settled_s);
  const float earned = clampf(age_s / LOYALTY_GROWS_S, 0.1F, 1);
  const float settled = squaref(clampf(age_s / LEVEL_GROWS_S, 0, 1));
  Loyalty loyalty = {follower->belief,
                     earned * LOYAL_TEMPO + settled * settled * TOLD,
                     earned * LOYAL_TEMPO,
                     earned * LOYAL_PHASE,
                     0,
                     earned * LOYAL_BAR};
  if (follower->told_tempo) loyalty.tempo = COUNTED_TEMPO;
  if (follower->told_tempo || tempi_agree(follower->belief.w, hint_w(follower)))
    loyalty.level = TOLD;
  if (follower->bar_source != BAR_FOUND) {
    loyalty.phase = COUNTED_PHASE;
    loyalty.turn = follower->unbroken ? COUNTED_TURN : 0;
    loyalty.bar = follower->bar_source == BAR_NAMED ? TOLD : COUNTED_BAR;
  }
  return loyalty;
}

static bool is_known_song(const Follower* follower) {
  return follower->known.bar.beats == bar_beats(follower) &&
         tempi_agree(follower->belief.w, follower->known.bpm / 60);
}

static bool groove_is_frozen(const Follower* follower) {
  return follower->settings.freeze && follower->groove.count > bar_beats(follower);
}

// Empties the groove, or fills it with the known song's, from the bar that holds `position`.
static void reset_groove(Follower* follower, double position) {
  if (groove_is_frozen(follower)) {
    groove_renumber(&follower->groove, (int64_t)floor(position), bar_beats(follower));
    return;
  }
  groove_clear(&follower->groove);
  if (!is_known_song(follower)) return;
  const int64_t bar = floor_div((int64_t)floor(position), bar_beats(follower));
  groove_recall(&follower->groove, &follower->known.bar, bar * bar_beats(follower));
}

static void begin_song(Follower* follower, double now_s) {
  follower->running = true;
  follower->stopped = false;
  follower->locked_s = follower->settled_s = now_s;
  follower->push_s = 0;
  follower->starts++;
}

// Takes the drummer's word for the beat, and listens on from there.
static void impose(Follower* follower, Ramp ramp, BarSource bar_source, double now_s) {
  if (!follower->running) begin_song(follower, now_s);
  follower->belief = (Ramp){now_s, ramp_at(ramp, now_s), ramp.w};
  follower->told_tempo = true;
  follower->bar_source = bar_source;
  follower->unbroken = true;
  follower->heard_s = now_s;
  follower->certainty = 0.8F;
  memset(follower->feel, 0, sizeof follower->feel);
  bank_clear(&follower->bank);
  bank_plant(&follower->bank, follower->belief, TOLD_SPREAD);
  reset_groove(follower, follower->belief.phi + 1.5);  // after a count-in, the coming bar
}

void follower_end(Follower* follower) {
  follower->running = follower->counting = false;
  follower->told_tempo = false;
  follower->bar_source = BAR_FOUND;
  bank_clear(&follower->bank);
}

void follower_configure(Follower* follower, const FollowSettings* settings, double now_s) {
  const FollowSettings old = follower->settings;
  follower->settings = *settings;
  if (!follower->running) {
    if (old.style.beats_per_bar != settings->style.beats_per_bar) bank_clear(&follower->bank);
    return;
  }
  const bool let_go = (old.hold && !settings->hold) || (old.freeze && !settings->freeze);
  if (let_go) follower->heard_s = now_s;
  if (old.style.beats_per_bar != settings->style.beats_per_bar) {
    const double position = ramp_at(follower->belief, now_s);
    const double in_bar =
        position - old.style.beats_per_bar * floor(position / old.style.beats_per_bar);
    const bool told_tempo = follower->told_tempo;
    impose(follower, (Ramp){now_s, in_bar, follower->belief.w}, BAR_FOUND, now_s);
    follower->told_tempo = told_tempo;
  }
}

// Whether a count could be the drummer keeping time through a break in the present song.
static bool may_be_playing(const Follower* follower, Ramp counted, int note) {
  static const double DIVISIONS[] = {0.5, 1, 1.5, 2, 3, 4};
  if (follower->count.before_s * follower->belief.w < bar_beats(follower)) return true;
  for (int i = 0; note != SIDE_STICK && i < COUNT_OF(DIVISIONS); i++) {
    if (tempi_agree(counted.w, follower->belief.w * DIVISIONS[i])) return true;
  }
  return false;
}

// Returns whether the stroke completed a count-in.
static bool hear_count(Follower* follower, const Stroke* stroke) {
  Count* count = &follower->count;
  const Drum drum = stroke_lone_drum(stroke);
  if (drum == DRUMS) {
    count_interrupt(count, stroke->time_s);
  } else {
    count_click(count, stroke->time_s, (int)drum);
  }
  if (count->clicks < 3 || (follower->running && follower->settings.hold)) return false;

  const Style* style = &follower->settings.style;
  const Ramp clicks = count_ramp(count);
  const int a_beat = style->compound && 1 / clicks.w < QUICKEST_COMPOUND_BEAT_S ? 3 : 1;
  const int a_bar = a_beat * style->beats_per_bar;
  const int needed = a_bar > 2 ? a_bar : 2 * a_bar;  // two clicks cannot show that they are even
  const Ramp beats = {clicks.time_s, (clicks.phi - needed) / a_beat, clicks.w / a_beat};
  if (follower->counting) {
    // The same pad goes on alone. It was a count-in only if the kit comes in after a whole bar.
    const bool goes_on = count->clicks > needed;
    follower->told_tempo =
        !goes_on || (count->clicks % a_bar <= 1 && count->clicks <= 2 * needed + 1);
    follower->bar_source = follower->told_tempo ? BAR_COUNTED : BAR_FOUND;
    return false;
  }
  if (count->clicks != needed || count->before_s * clicks.w < COUNT_SILENCE) return false;
  if (!style_allows(style, beats.w)) return false;
  if (follower->running && may_be_playing(follower, beats, stroke->note[drum])) return false;

  follower_end(follower);
  impose(follower, beats, BAR_COUNTED, stroke->time_s);
  follower->counting = true;
  return true;
}

static bool is_ready_to_lock(const Follower* follower, const Choice* choice, double now_s) {
  const double listened_s = now_s - follower->first_stroke_s;
  if (follower->stopped || follower->bank.strokes < FEWEST_STROKES) return false;
  if (choice->reading->fit < LOCK_FIT || choice->reading->beats_heard < 3) return false;
  const bool hinted = tempi_agree(choice->ramp.w, hint_w(follower));
  return hinted || listened_s > (choice->margin > LOCK_MARGIN ? LOCK_SOON_S : LOCK_LATE_S);
}

// Writes the strokes from `first` on into the groove, where the chosen reading put them.
static void write_strokes(Follower* follower, const Reading* reading, int64_t shift,
                          uint64_t first) {
  for (uint64_t n = first; n < follower->bank.strokes && !groove_is_frozen(follower); n++) {
    float late = 0;
    const Place place = reading_place_of(reading, n, &late) + shift * SLOTS;
    groove_write(&follower->groove, &follower->strokes[n % REMEMBERED_STROKES], place, late,
                 (float)follower->belief.w, bar_beats(follower));
  }
}

static void rewrite_groove(Follower* follower, const Reading* reading, int64_t shift) {
  const uint64_t heard = follower->bank.strokes;
  uint64_t first = heard > REMEMBERED_STROKES ? heard - REMEMBERED_STROKES : 0;
  if (first < reading->first_stroke) first = reading->first_stroke;
  float late = 0;
  reset_groove(follower, place_position(reading_place_of(reading, first, &late)) + (double)shift);
  write_strokes(follower, reading, shift, first);
}

static void adopt(Follower* follower, const Choice* choice, double now_s) {
  // Renumber the reading's beats to begin bars at multiples, as near as can be to the old belief.
  const int beats = bar_beats(follower);
  const double expected = follower->running ? ramp_at(follower->belief, now_s) : 0;
  const int64_t bars = llround((expected - choice->ramp.phi + choice->downbeat) / beats);
  const int64_t shift = bars * beats - choice->downbeat;
  const Ramp ramp = {now_s, choice->ramp.phi + (double)shift, choice->ramp.w};
  const bool same_beat = follower->running && fabs(ramp.phi - expected) < 2 * KIN_BEATS &&
                         fabs(ramp.w / follower->belief.w - 1) < 2 * KIN_TEMPO;
  if (!follower->running) begin_song(follower, now_s);
  if (fabs(ramp.w / follower->belief.w - 1) > 2 * LOYAL_SPREAD || choice->reading->fit < LOST_FIT) {
    // What the drummer said, and the loyalty earned, were about another beat.
    follower->told_tempo = false;
    follower->bar_source = BAR_FOUND;
    follower->settled_s = now_s;
  }
  follower->belief = ramp;
  memcpy(follower->feel, choice->reading->feel, sizeof follower->feel);
  const float certainty = clampf(choice->reading->fit / 0.7F, 0, 1) *
                          (0.5F + 0.5F * clampf(choice->margin / LOCK_MARGIN, 0, 1));
  follower->certainty = same_beat ? blend(follower->certainty, certainty, 0.2F) : certainty;

  follower->unbroken &= fabs(ramp.phi - expected) < 2 * KIN_BEATS;
  if (same_beat) {
    float late = 0;
    const Place place = reading_place_of(choice->reading, follower->bank.strokes - 1, &late);
    const double meant = place_position(place) + (double)shift + follower->feel[place_slot(place)];
    follower->push_s = blend(follower->push_s, (float)((expected - meant) / ramp.w), 0.15F);
  } else if (fabs(ramp.phi - expected) > 0.75) {
    follower->bar_source = BAR_FOUND;
  }
  if (same_beat) {
    write_strokes(follower, choice->reading, shift, follower->bank.strokes - 1);
  } else {
    rewrite_groove(follower, choice->reading, shift);
  }
}

void follower_hear(Follower* follower, const Stroke* stroke) {
  const double now_s = stroke->time_s;
  const double gap_s = now_s - follower->last_stroke_s;
  follower->last_stroke_s = now_s;
  if (!follower->running && gap_s > (follower->stopped ? STOP_PAUSE_S : PAUSE_S)) {
    bank_clear(&follower->bank);
    follower->stopped = false;
  }
  if (follower->running && !follower->counting && gap_s * follower->belief.w > BREAK_BEATS)
    follower->unbroken = false;
  if (hear_count(follower, stroke)) return;
  if (follower->count.clicks < 3) follower->counting = false;
  if (now_s < follower->heard_s) return;  // a command came while this stroke was being gathered

  follower->heard_s = now_s;
  if (!follower->bank.strokes) follower->first_stroke_s = now_s;
  follower->strokes[follower->bank.strokes % REMEMBERED_STROKES] = *stroke;
  const Loyalty loyalty = loyalty_at(follower, now_s);
  bank_hear(&follower->bank, stroke, &follower->settings.style, &loyalty);
  if (!follower->bank.count || (follower->running && follower->settings.hold)) return;

  const Choice choice = choose(&follower->bank, &loyalty, bar_beats(follower));
  if (follower->running || is_ready_to_lock(follower, &choice, now_s)) {
    adopt(follower, &choice, now_s);
  }
}

static double coast_s(const Follower* follower) {
  return follower->settings.coast_bars * bar_beats(follower) / follower->belief.w;
}

// Half a beat more lets a drummer come back in on the downbeat after that many whole bars.
double follower_ends_s(const Follower* follower) {
  if (!follower->running || follower->settings.hold || follower->settings.freeze) return INFINITY;
  return follower->heard_s + coast_s(follower) + 1.5 / follower->belief.w;
}

void follower_tap(Follower* follower, double now_s) {
  count_click(&follower->taps, now_s, 0);
  if (follower->taps.clicks < FEWEST_TAPS) return;
  Ramp ramp = count_ramp(&follower->taps);
  if (!style_allows(&follower->settings.style, ramp.w)) return;
  // From rest the taps are a count-in. In a song they set the beat, and the bar is found anew.
  const bool in_song = follower->running && follower->locked_s < follower->taps.first_s;
  ramp.phi += in_song ? round(ramp_at(follower->belief, now_s) - ramp_at(ramp, now_s))
                      : -bar_beats(follower);
  impose(follower, ramp, in_song ? BAR_FOUND : BAR_COUNTED, now_s);
}

void follower_beat_one(Follower* follower, double now_s) {
  Ramp ramp = {now_s, 0, hint_w(follower)};
  if (follower->running) {
    ramp = follower->belief;
  } else if (follower->bank.strokes >= FEWEST_STROKES && follower->bank.count &&
             now_s - follower->last_stroke_s < PAUSE_S) {
    ramp = bank_reading(&follower->bank, 0)->timing.ramp;
  }
  if (!style_allows(&follower->settings.style, ramp.w)) return;
  // Near a beat, the press only names it. Between beats, it moves the beat too.
  const double off = wrap(ramp_at(ramp, now_s), 1);
  impose(follower, (Ramp){now_s, fabs(off) < 0.25 ? off : 0, ramp.w}, BAR_NAMED, now_s);
}

void follower_scale_tempo(Follower* follower, double factor, double now_s) {
  const double w = follower->belief.w * factor;
  if (!follower->running || !style_allows(&follower->settings.style, w)) return;
  const double position = ramp_at(follower->belief, now_s);
  const double downbeat = bar_beats(follower) * floor(position / bar_beats(follower));
  impose(follower, (Ramp){now_s, downbeat + (position - downbeat) * factor, w},
         follower->bar_source, now_s);
}

void follower_stop(Follower* follower, double now_s) {
  follower_end(follower);
  follower->stopped = now_s - follower->last_stroke_s < STOP_PAUSE_S;
}

static double silent_s(const Follower* follower, double now_s) {
  return now_s - follower->heard_s - COAST_AFTER_BEATS / follower->belief.w;
}

FollowState follower_state(const Follower* follower, double now_s) {
  if (!follower->running) {
    const Count* count =
        follower->taps.last_s > follower->count.last_s ? &follower->taps : &follower->count;
    if (count->clicks < 2 || count->clicks > 3 * bar_beats(follower)) return STATE_LISTENING;
    const double spacing_s = 1 / count_ramp(count).w;
    const bool counts =
        count->before_s > COUNT_SILENCE * spacing_s && now_s < count->last_s + 1.5 * spacing_s;
    return counts ? STATE_COUNTING : STATE_LISTENING;
  }
  if (follower->settings.hold) return STATE_HOLDING;
  if (silent_s(follower, now_s) > 0) return STATE_COASTING;
  return follower->counting && ramp_at(follower->belief, now_s) < 0 ? STATE_COUNTING
                                                                    : STATE_FOLLOWING;
}

float follower_confidence(const Follower* follower, double now_s) {
  if (!follower->running) return 0;
  if (follower->settings.hold) return follower->certainty;
  return follower->certainty *
         (float)clamp(1 - silent_s(follower, now_s) / coast_s(follower), 0, 1);
}
