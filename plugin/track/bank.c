#include "track/bank.h"

#include <string.h>

#include "track/tuning.h"

enum {
  SETTLED_READINGS = 56,  // the beam narrows to this,
  SETTLING_STROKES = 48,  // over this many strokes
  MOST_KIN = 4,           // so that one beat's variants cannot crowd out the other beats
  FRESH_READINGS = 2,     // enter with each stroke
  FIRST_TEMPI = 24,       // span the whole range in steps of 8 %
};
static const double RANGE_ROOM = 1.04;

bool style_allows(const Style* style, double w) {
  return w * 60 * RANGE_ROOM >= style->bpm_min && w * 60 <= style->bpm_max * RANGE_ROOM;
}

void bank_clear(Bank* bank) {
  memset(bank->used, 0, sizeof bank->used);
  bank->count = 0;
  bank->strokes = 0;
  for (int voice = 0; voice < VOICES; voice++) bank->usual.on[voice] = 0.2F;
}

static int claim(Bank* bank) {
  int index = 0;
  while (bank->used[index]) index++;
  bank->used[index] = true;
  return index;
}

// Scores are kept relative to the best, which is 0.
static Reading* add_reading(Bank* bank, Ramp ramp, float spread, float score) {
  if (bank->count < MOST_READINGS) bank->live[bank->count++] = claim(bank);
  Reading* reading = &bank->pool[bank->live[bank->count - 1]];
  reading_init(reading, ramp, spread, score, bank->strokes);
  return reading;
}

void bank_plant(Bank* bank, Ramp ramp, float spread) { add_reading(bank, ramp, spread, 0); }

// `share` runs from 0 to 1 over the user's range, evenly in ratio.
static double tempo_in_range(const Style* style, double share) {
  return style->bpm_min / 60.0 * pow(style->bpm_max / style->bpm_min, share);
}

// A song's first stroke may be anywhere in the beat, at any tempo.
static void add_first_readings(Bank* bank, double time_s, const Style* style) {
  static const Slot STARTS[] = {SLOT_BEAT, SLOT_HALF, SLOT_QUARTER, SLOT_THREE_QUARTERS,
                                SLOT_TWO_THIRDS};
  for (int start = 0; start < COUNT_OF(STARTS); start++) {
    for (int i = 0; i < FIRST_TEMPI; i++) {
      const double w = tempo_in_range(style, (i + 0.5) / FIRST_TEMPI);
      const Ramp ramp = {time_s, slot_phase((int)STARTS[start]), w};
      Reading* reading = add_reading(bank, ramp, FRESH_SPREAD, start ? -START_ON_BEAT : 0);
      if (!start) reading->verdict_sum[0] = START_ON_ONE;
    }
  }
}

// Two guesses that this stroke is on a beat: at a relative of the leading tempo, and at any tempo.
static void add_fresh_readings(Bank* bank, double time_s, const Style* style) {
  static const double RELATIVES[] = {1, 2, 0.5, 1, 1.5, 2.0 / 3, 1, 2, 0.5, 4.0 / 3, 0.75};
  const double golden = 0.6180339887498949;  // its multiples fill a range most evenly
  const double related_w =
      bank_reading(bank, 0)->timing.ramp.w * RELATIVES[bank->strokes % COUNT_OF(RELATIVES)];
  const double any_w = tempo_in_range(style, fmod((double)bank->strokes * golden, 1));
  if (style_allows(style, related_w)) {
    add_reading(bank, (Ramp){time_s, 0, related_w}, FRESH_SPREAD / 2, -FRESH_PENALTY);
  }
  add_reading(bank, (Ramp){time_s, 0, any_w}, FRESH_SPREAD, -FRESH_PENALTY);
}

static Evidence weigh_stroke(Bank* bank, const Stroke* stroke, const Style* style) {
  const double gap_s = bank->strokes ? stroke->time_s - bank->last_stroke_s : 0;
  Evidence evidence = {.stroke = stroke,
                       .style = style,
                       .number = bank->strokes,
                       .keep = expf(-(float)fmin(gap_s, 1) / SCORE_MEMORY_S),
                       .wander = wander_for(style->tightness)};
  float chance = 1;
  int accent = 0;
  for (int voice = 0; voice < VOICES; voice++) {
    const float on = evidence.voicing.on[voice] = stroke->accent[voice] ? 1 : 0;
    accent = max_int(accent, stroke->accent[voice]);
    chance *= fabsf(1 - on - bank->usual.on[voice]);
    bank->usual.on[voice] = blend(bank->usual.on[voice], clampf(on, 0.03F, 0.97F), FIT_ALPHA);
  }
  evidence.stray_score = logf(STRAY_HZ) + VOICE_TRUST * logf(chance);
  const float softness = 1 + SOFT_SLOPPINESS * clampf(1 - (float)accent / USUAL_ACCENT, 0, 1);
  for (int slot = 0; slot < SLOTS; slot++) {
    const float off_beat = slot == SLOT_HALF ? OFFBEAT_SLOPPINESS : SMALL_SLOPPINESS;
    evidence.sloppiness[slot] = softness * (slot == SLOT_BEAT ? 1 : off_beat);
    evidence.slot_score[slot] = SLOT_TRUST * logf(pattern_prior(slot, style->compound));
  }
  return evidence;
}

// Fills `candidates`, and finds what the best-scoring reading gains by its best branch.
static int list_candidates(Bank* bank, const Evidence* evidence, const Loyalty* loyalty,
                           float* best_gain) {
  int count = 0;
  float best_score = -INFINITY;
  for (int i = 0; i < bank->count; i++) {
    Reading* reading = &bank->pool[bank->live[i]];
    Branch branches[MOST_BRANCHES];
    const int n_branches = reading_branch(reading, evidence, branches);
    const float bonus = loyalty_standing(loyalty, reading, evidence->style->beats_per_bar).bonus;
    float gain = -INFINITY;
    for (int b = 0; b < n_branches; b++) gain = branches[b].gain > gain ? branches[b].gain : gain;
    if (reading->score > best_score) {
      best_score = reading->score;
      *best_gain = gain;
    }
    for (int b = 0; b < n_branches; b++) {
      const Ramp ramp = reading_ramp_after(reading, branches[b]);
      if (branches[b].gain < gain - BEAM_WIDTH || !style_allows(evidence->style, ramp.w)) continue;
      const float rank = reading->score + branches[b].gain + bonus;
      bank->candidates[count++] = (Candidate){branches[b], ramp, rank, bank->live[i]};
    }
  }
  return count;
}

// A Shell sort, best first. The C library's qsort may allocate.
static void sort_by_rank(const Candidate** order, int count) {
  static const int GAPS[] = {57, 23, 10, 4, 1};
  for (int g = 0; g < COUNT_OF(GAPS); g++) {
    for (int i = GAPS[g]; i < count; i++) {
      const Candidate* moving = order[i];
      int j = i;
      for (; j >= GAPS[g] && order[j - GAPS[g]]->rank < moving->rank; j -= GAPS[g]) {
        order[j] = order[j - GAPS[g]];
      }
      order[j] = moving;
    }
  }
}

// A candidate is redundant beside a better twin, or beside enough better kin.
static bool is_redundant(Ramp ramp, const float* kept_w, const float* kept_phase, int n_kept) {
  const float w = (float)ramp.w;
  const float phase = (float)wrap(ramp.phi, 1);
  int kin = 0;
  int twins = 0;
  for (int i = 0; i < n_kept; i++) {
    const float tempo_apart = fabsf(kept_w[i] - w);
    const float apart = 0.5F - fabsf(0.5F - fabsf(kept_phase[i] - phase));
    kin += (tempo_apart < KIN_TEMPO * w) & (apart < KIN_BEATS);
    twins += (tempo_apart < TWIN_TEMPO * w) & (apart < TWIN_S * w);
  }
  return twins || kin >= MOST_KIN;
}

static int choose_survivors(const Bank* bank, int count, const Candidate** survivors) {
  const int widest = MOST_READINGS - FRESH_READINGS;
  const int settled = bank->strokes < SETTLING_STROKES ? (int)bank->strokes : SETTLING_STROKES;
  const int room = widest - (widest - SETTLED_READINGS) * settled / SETTLING_STROKES;
  for (int i = 0; i < count; i++) survivors[i] = &bank->candidates[i];
  sort_by_rank(survivors, count);

  float kept_w[MOST_READINGS];
  float kept_phase[MOST_READINGS];
  int kept = 0;
  for (int i = 0; i < count && kept < room; i++) {
    const Ramp ramp = survivors[i]->ramp;
    if (is_redundant(ramp, kept_w, kept_phase, kept)) continue;
    kept_w[kept] = (float)ramp.w;
    kept_phase[kept] = (float)wrap(ramp.phi, 1);
    survivors[kept++] = survivors[i];
  }
  return kept;
}

// A parent's first child takes its place in the pool, so only further children are copied.
static void make_room(Bank* bank, const Candidate** survivors, int count) {
  memset(bank->used, 0, sizeof bank->used);
  for (int i = 0; i < count; i++) {
    const int parent = survivors[i]->parent;
    bank->live[i] = bank->used[parent] ? -1 : parent;
    bank->used[parent] = true;
  }
  for (int i = 0; i < count; i++) {
    if (bank->live[i] >= 0) continue;
    bank->live[i] = claim(bank);
    bank->pool[bank->live[i]] = bank->pool[survivors[i]->parent];
  }
  bank->count = count;
}

void bank_hear(Bank* bank, const Stroke* stroke, const Style* style, const Loyalty* loyalty) {
  if (!bank->strokes) bank->first_stroke_s = stroke->time_s;
  bank->heard[bank->strokes % REMEMBERED_STROKES] = *stroke;
  if (bank->count) {
    add_fresh_readings(bank, stroke->time_s, style);
  } else {
    add_first_readings(bank, stroke->time_s, style);
  }
  const Evidence evidence = weigh_stroke(bank, stroke, style);
  float best_gain = 0;
  const Candidate* survivors[MOST_CANDIDATES];
  const int candidates = list_candidates(bank, &evidence, loyalty, &best_gain);
  const int count = choose_survivors(bank, candidates, survivors);
  make_room(bank, survivors, count);

  float best_score = -INFINITY;
  for (int i = 0; i < count; i++) {
    Reading* reading = &bank->pool[bank->live[i]];
    reading_take(reading, &evidence, survivors[i]->branch, best_gain);
    if (reading->score > best_score) best_score = reading->score;
  }
  for (int i = 0; i < count; i++) bank->pool[bank->live[i]].score -= best_score;
  bank->strokes++;
  bank->last_stroke_s = stroke->time_s;
}
