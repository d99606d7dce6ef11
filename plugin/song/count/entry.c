#include "song/count/entry.h"

#include "track/bank.h"

// The form of the count, in nats against whole bars.
static const float LAST_BEATS = -1.5F;           // "three, four"
static const float ODD_LENGTH = -7.0F;           // five clicks in 4/4
static const float TWO_AND_FOUR = -3.0F;         // and likelier still when the clicks are slower
static const float TWO_AND_FOUR_W = 80.0F / 60;  // than this
static const float CLICK_IN_SONG = -3.0F;        // for a click on the downbeat
static const float LATER = -0.5F;   // for each beat between the count and the downbeat,
static const float SILENT = -1.0F;  // and on top of that if it has passed in silence

// What the kit has played, in nats.
static const float CRASH_ON_ONE = 3.5F;
static const float KICK_ON_ONE = 2.0F;
static const float TIME_ON_ONE = 1.0F;    // a cymbal that keeps time
static const float PUSHED_ONE = 1.0F;     // a crash just before a silent downbeat
static const float SNARE_ON_ONE = -2.0F;  // with the kick
static const float DRUM_ON_ONE = -1.0F;   // with no kick
static const float NOTHING_ON_ONE = -1.5F;
static const float TIME_BEFORE = -1.2F;  // for each stroke of it: the song had begun by then
static const float CRASH_BEFORE = -2.0F;
static const float KICK_BEFORE = -2.0F;  // on a beat: between beats it is a pick-up
static const float FILL_AFTER = -0.5F;   // for each beat of the first bar that has only drums
static const float BACKBEAT = 0.7F;      // for one on two or four, and against one on one or three

// The same against the song's drum part, for each stroke.
static const float AS_WRITTEN = 1.5F;
static const float OTHER_DRUM = -0.8F;  // on top, for each group of drums that only one of them has
static const float UNWRITTEN = -0.8F;   // and for a written one that is not played

static const double ON_BEAT = 0.17;
static const double STRUCK_BEATS = 0.12;  // nearer still, to bear a count out
static const double PUSH_BEATS = 0.62;
static const double QUICKEST_COMPOUND_BEAT_S = 0.4;  // quicker clicks count the thirds

enum { SWUNG_BEATS = 7 };  // from the first click of a swung count to bar 1

enum {
  KICK = 1 << VOICE_KICK,
  SNARE = 1 << VOICE_SNARE,
  CRASH = 1 << VOICE_CRASH,
  TIME = 1 << VOICE_HAT | 1 << VOICE_RIDE,
  BACK = 1 << VOICE_SNARE | 1 << VOICE_PEDAL,
  DRUM = 1 << VOICE_SNARE | 1 << VOICE_GHOST | 1 << VOICE_TOM,
};

static unsigned voices_of(const Stroke* stroke) {
  unsigned voices = stroke->velocity[DRUM_OTHER] ? TIME : 0;  // a bell, a shaker or claves
  for (unsigned voice = 0; voice < VOICES; voice++) {
    voices |= stroke->accent[voice] ? 1U << voice : 0;
  }
  return voices;
}

void opening_add(Opening* opening, const Stroke* stroke) {
  opening->strokes[opening->count].time_s = stroke->time_s;
  opening->strokes[opening->count++].voices = voices_of(stroke);
}

bool written_opening_add(WrittenOpening* written, float position, const Stroke* stroke) {
  if (written->count == MOST_ENTRY_STROKES) {
    written->beats = position;
    return false;
  }
  written->strokes[written->count].position = position;
  written->strokes[written->count++].voices = voices_of(stroke);
  return true;
}

Ramp entry_ramp(Entry entry, const Count* count) {
  const Ramp steps = count_ramp(count);
  return (Ramp){steps.time_s, steps.phi * entry.beats_a_step - entry.downbeat,
                steps.w * entry.beats_a_step};
}

static float every_other_score(int beats, const Count* count, const Style* style) {
  const int bar = style->beats_per_bar;
  const double clicks_w = count_ramp(count).w;
  if (bar % 2 || count->run_step) return -INFINITY;
  // On one and three it is just like a count at half the tempo, which comes first if allowed.
  if (beats % bar == 0) return style_allows(style, clicks_w) ? -INFINITY : 0;
  if ((beats + 1) % bar || beats != 2 * count->last_step + 1) return -INFINITY;
  return TWO_AND_FOUR * (1 + logf((float)clicks_w / TWO_AND_FOUR_W));
}

static float form_score(Entry entry, const Count* count, const Style* style) {
  const int bar = style->beats_per_bar;
  const int beats = entry.downbeat;
  if (entry.beats_a_step == 2) return every_other_score(beats, count, style);
  // A lone click long before the count may be no part of it.
  const double after_last = (count->last_step + 1) * entry.beats_a_step;
  const double run = after_last - count->run_step * entry.beats_a_step;
  const bool follows = fabs(beats - after_last) < ON_BEAT;
  if (count_is_swung(count, bar) && count->last_step > 3 && count->last_step < SWUNG_BEATS) {
    if (beats == SWUNG_BEATS) return 0;
    if (beats < SWUNG_BEATS) return follows ? LAST_BEATS : -INFINITY;
  }
  if (beats % bar == 0 || (follows && fabs(wrap(run, bar)) < ON_BEAT)) return 0;
  return !follows ? -INFINITY : beats < bar ? LAST_BEATS : ODD_LENGTH;
}

static float wait_score(Ramp ramp, const Count* count, const Opening* opening) {
  const double counted = ramp_at(ramp, count->last_s);
  if (counted > -ON_BEAT) return CLICK_IN_SONG;
  const double entered = opening->count ? ramp_at(ramp, opening->strokes[0].time_s) : counted;
  return LATER * (float)fmax(round(-counted) - 1, 0) +
         SILENT * (float)fmax(fmin(entered, 0) - counted - 1, 0);
}

static float downbeat_score(unsigned voices) {
  if (voices & CRASH) return CRASH_ON_ONE;
  if (voices & KICK) {
    return KICK_ON_ONE + (voices & TIME ? TIME_ON_ONE : 0) + (voices & SNARE ? SNARE_ON_ONE : 0);
  }
  return voices & TIME && !(voices & BACK) ? TIME_ON_ONE : DRUM_ON_ONE;
}

static bool is_plain_kick(unsigned voices) { return voices & KICK && !(voices & SNARE); }

static float early_score(unsigned voices, bool on_beat) {
  return (voices & TIME ? TIME_BEFORE : 0) + (voices & CRASH ? CRASH_BEFORE : 0) +
         (is_plain_kick(voices) && on_beat ? KICK_BEFORE : 0);
}

static float backbeat_score(unsigned voices, int64_t beat, int bar) {
  if (bar % 2 || !(voices & BACK)) return 0;
  return beat % 2 ? BACKBEAT : is_plain_kick(voices) ? 0 : -BACKBEAT;
}

// What falls on the downbeat or just before it. Until it has passed, that may be nothing yet.
static float one_score(Ramp ramp, const Opening* opening) {
  bool pushed = false;
  for (int i = 0; i < opening->count; i++) {
    const unsigned voices = opening->strokes[i].voices;
    const double position = ramp_at(ramp, opening->strokes[i].time_s);
    if (position >= ON_BEAT) return pushed ? PUSHED_ONE : NOTHING_ON_ONE;
    if (position > -ON_BEAT) {
      const float struck = downbeat_score(voices);
      return pushed ? fminf(struck, PUSHED_ONE) : struck;
    }
    pushed = pushed || (position > -PUSH_BEATS && voices & CRASH);
  }
  return pushed ? PUSHED_ONE : 0;
}

// The rest of what comes before it, and the rest of its bar.
static float kit_score(Ramp ramp, const Opening* opening, int bar) {
  float score = 0;
  bool filling = true;
  for (int i = 0; i < opening->count; i++) {
    const unsigned voices = opening->strokes[i].voices;
    const double position = ramp_at(ramp, opening->strokes[i].time_s);
    const int64_t beat = llround(position);
    const bool on_beat = fabs(position - (double)beat) < ON_BEAT;
    if (position <= -ON_BEAT) {
      if (position <= -PUSH_BEATS || !(voices & CRASH)) score += early_score(voices, on_beat);
      continue;
    }
    filling = filling && !(voices & ~(unsigned)DRUM);
    if (on_beat && beat > 0 && beat < bar) {
      score += filling ? FILL_AFTER : backbeat_score(voices, beat, bar);
    }
  }
  return score;
}

// A microphone takes one cymbal for another, and a soft snare for a hard one.
static float likeness(unsigned heard, unsigned written) {
  static const unsigned GROUPS[] = {KICK, DRUM, TIME | CRASH | 1 << VOICE_PEDAL};
  float score = AS_WRITTEN;
  for (int i = 0; i < COUNT_OF(GROUPS); i++) {
    if (!(heard & GROUPS[i]) != !(written & GROUPS[i])) score += OTHER_DRUM;
  }
  return score;
}

// The part can only speak for an entry, since a drummer may open the song in some other way.
static float written_score(Ramp ramp, const Opening* opening, const WrittenOpening* written) {
  float score = 0;
  int next = 0;
  for (int i = 0; written->beats > 0 && i < opening->count; i++) {
    const double position = ramp_at(ramp, opening->strokes[i].time_s);
    if (position > written->beats - STRUCK_BEATS) break;
    for (; next < written->count && written->strokes[next].position < position - STRUCK_BEATS;
         next++) {
      score += UNWRITTEN;
    }
    const bool is_written =
        next < written->count && written->strokes[next].position < position + STRUCK_BEATS;
    score += is_written ? likeness(opening->strokes[i].voices, written->strokes[next++].voices)
                        : UNWRITTEN;
  }
  return fmaxf(score, 0);
}

static Entry better(Entry a, Entry b) { return b.score > a.score ? b : a; }

static Entry best_at(double beats_a_step, const Count* count, const Opening* opening,
                     CountRules rules) {
  const Style* style = rules.style;
  const int bar = style->beats_per_bar;
  const int last = (int)ceil(count->last_step * beats_a_step - ON_BEAT);
  Entry best = {.score = -INFINITY};
  for (Entry entry = {beats_a_step, last, 0}; entry.downbeat <= last + 2 * bar; entry.downbeat++) {
    entry.score = form_score(entry, count, style);
    if (entry.score == -INFINITY || (entry.score < 0 && !opening->count)) continue;
    const Ramp ramp = entry_ramp(entry, count);
    entry.score += wait_score(ramp, count, opening) + one_score(ramp, opening) +
                   kit_score(ramp, opening, bar) + written_score(ramp, opening, rules.written);
    // Only the kit, coming in between two clicks, can show that they were on two and four.
    const bool shown = opening->count && fabs(ramp_at(ramp, opening->strokes[0].time_s)) < ON_BEAT;
    if (beats_a_step == 2 && entry.downbeat % 2 && !shown) continue;
    best = better(best, entry);
  }
  return best;
}

Entry entry_find(const Count* count, const Opening* opening, CountRules rules) {
  const Style* style = rules.style;
  const double steps_w = count_ramp(count).w;
  const bool thirds = style->compound && 1 / steps_w < QUICKEST_COMPOUND_BEAT_S;
  const double grids[] = {thirds ? 1.0 / 3 : 1, 2};
  Entry best = {.score = -INFINITY};
  for (int i = 0; i < (thirds ? 1 : COUNT_OF(grids)); i++) {
    if (!style_allows(style, steps_w * grids[i])) continue;
    if (rules.stated_beats) return (Entry){grids[i], rules.stated_beats, 0};
    best = better(best, best_at(grids[i], count, opening, rules));
  }
  return best;
}

int entry_beats_struck(Entry entry, const Count* count, const Opening* opening) {
  const Ramp ramp = entry_ramp(entry, count);
  int struck = 0;
  for (int i = 0; i < opening->count; i++) {
    struck += fabs(ramp_at(ramp, opening->strokes[i].time_s) - struck) < STRUCK_BEATS;
  }
  return struck;
}
