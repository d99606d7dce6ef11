#include "track/bank.h"

#include <string.h>

#include "track/tuning.h"

enum {
  SETTLED_READINGS = 56,  // the beam narrows to this,
  SETTLING_STROKES = 48,  // over this many strokes
  MOST_KIN = 4,           // so that one beat's variants cannot crowd out the other beats
  MOST_UNMETRED = 3,      // these all gain alike, so nothing else would thin them out
  SPARE_READINGS = 8,     // room for the rivals that enter with a stroke
};
static const double RANGE_ROOM = 1.04;

bool style_allows(const Style* style, double w) {
  return w * 60 * RANGE_ROOM >= style->bpm_min && w * 60 <= style->bpm_max * RANGE_ROOM;
}

void bank_clear(Bank* bank) {
  memset(bank->used, 0, sizeof bank->used);
  bank->count = 0;
  bank->strokes = 0;
  bank->searching = true;
  bank->back_s = -INFINITY;
  memset(bank->told_slots, 0, sizeof bank->told_slots);
  no_pulse_init(&bank->no_pulse);
}

static int claim(Bank* bank) {
  int index = 0;
  while (bank->used[index]) index++;
  bank->used[index] = true;
  return index;
}

static Reading* make_place(Bank* bank) {
  if (bank->count < MOST_READINGS) bank->live[bank->count++] = claim(bank);
  return &bank->pool[bank->live[bank->count - 1]];
}

// Scores are kept relative to the best, which is 0.
Reading* bank_add(Bank* bank, Ramp ramp, float spread, float score) {
  Reading* reading = make_place(bank);
  reading_init(reading, ramp, spread, score, bank->strokes);
  return reading;
}

Reading* bank_copy(Bank* bank, const Reading* reading, float price) {
  Reading* copy = make_place(bank);
  *copy = *reading;
  copy->score -= price;
  return copy;
}

static void score_slots(const Bank* bank, bool compound, float scores[SLOTS]) {
  float told = 0;
  float usual = 0;
  for (int slot = 0; slot < SLOTS; slot++) {
    told += bank->told_slots[slot];
    usual += pattern_prior(slot, compound);
  }
  const float own = told / (told + PRIOR_STROKES);
  for (int slot = 0; slot < SLOTS; slot++) {
    const float chance =
        blend(pattern_prior(slot, compound), usual * bank->told_slots[slot] / (told + 1e-6F), own);
    scores[slot] = SLOT_TRUST * logf(chance);
  }
}

static Evidence weigh_stroke(Bank* bank, const Stroke* stroke, const Style* style) {
  const double gap_s = bank->strokes ? stroke->time_s - bank->last_stroke_s : 0;
  Evidence evidence = {.stroke = stroke,
                       .style = style,
                       .number = bank->strokes,
                       .rolled = gap_s < ROLLED_S,
                       .played_s = (float)fmin(gap_s, 1),
                       .keep = expf(-(float)fmin(gap_s, 1) / SCORE_MEMORY_S),
                       .wander = wander_for(style->tightness)};
  int accent = 0;
  for (int voice = 0; voice < VOICES; voice++) {
    evidence.voicing.on[voice] = stroke->accent[voice] ? 1 : 0;
    accent = max_int(accent, stroke->accent[voice]);
  }
  evidence.no_pulse =
      no_pulse_hear(&bank->no_pulse, &evidence.voicing, bank->strokes ? (float)gap_s : PAUSE_S);
  const float softness = 1 + SOFT_SLOPPINESS * clampf(1 - (float)accent / USUAL_ACCENT, 0, 1);
  for (int slot = 0; slot < SLOTS; slot++) {
    const float off_beat = slot == SLOT_HALF ? OFFBEAT_SLOPPINESS : SMALL_SLOPPINESS;
    evidence.sloppiness[slot] = softness * (slot == SLOT_BEAT ? 1 : off_beat);
  }
  score_slots(bank, style->compound, evidence.slot_score);
  return evidence;
}

static Branch best_of(const Branch* branches, int count) {
  Branch best = branches[0];
  for (int b = 1; b < count; b++) best = branches[b].gain > best.gain ? branches[b] : best;
  return best;
}

// Fills `candidates`, and finds the best branch of the best-scoring reading that has the beat.
static int list_candidates(Bank* bank, const Evidence* evidence, const Loyalty* loyalty,
                           Branch* leading) {
  float standing[MOST_READINGS];
  float best_score = -INFINITY;
  int count = 0;
  for (int i = 0; i < bank->count; i++) {
    Reading* reading = &bank->pool[bank->live[i]];
    Branch branches[MOST_BRANCHES];
    const int n_branches = reading_branch(reading, evidence, branches);
    const Branch best = best_of(branches, n_branches);
    standing[i] =
        reading->score + loyalty_standing(loyalty, reading, evidence->style->beats_per_bar).bonus;
    if (reading->score > best_score && !reading->unmetred) {
      best_score = reading->score;
      *leading = best;
    }
    for (int b = 0; b < n_branches; b++) {
      const Ramp ramp = reading_ramp_after(reading, branches[b]);
      if (branches[b].gain < best.gain - BEAM_WIDTH || !style_allows(evidence->style, ramp.w)) {
        continue;
      }
      bank->candidates[count++] =
          (Candidate){branches[b], ramp, standing[i] + branches[b].gain, bank->live[i]};
    }
  }
  for (int i = 0; i < bank->count; i++) {
    const Reading* reading = bank_reading(bank, i);
    if (!reading->heir || !style_allows(evidence->style, reading->timing.ramp.w)) continue;
    const Branch branch = reading_unmetred_branch(reading, evidence, leading->voices);
    bank->candidates[count++] =
        (Candidate){branch, reading->timing.ramp, standing[i] + branch.gain, bank->live[i]};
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
  const int widest = MOST_READINGS - SPARE_READINGS;
  const int settled = bank->strokes < SETTLING_STROKES ? (int)bank->strokes : SETTLING_STROKES;
  const int room = widest - (widest - SETTLED_READINGS) * settled / SETTLING_STROKES;
  for (int i = 0; i < count; i++) survivors[i] = &bank->candidates[i];
  sort_by_rank(survivors, count);

  float kept_w[MOST_READINGS];
  float kept_phase[MOST_READINGS];
  int kept = 0;
  int metred = 0;
  for (int i = 0; i < count && kept < room; i++) {
    const Ramp ramp = survivors[i]->ramp;
    if (survivors[i]->branch.take == TAKE_UNMETRED) {
      if (kept - metred == MOST_UNMETRED) continue;
    } else {
      if (is_redundant(ramp, kept_w, kept_phase, metred)) continue;
      kept_w[metred] = (float)ramp.w;
      kept_phase[metred++] = (float)wrap(ramp.phi, 1);
    }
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
  const Evidence evidence = weigh_stroke(bank, stroke, style);
  Branch leading = {.voices = evidence.no_pulse.voices};
  const Candidate* survivors[MOST_CANDIDATES];
  const int candidates = list_candidates(bank, &evidence, loyalty, &leading);
  const int count = choose_survivors(bank, candidates, survivors);
  make_room(bank, survivors, count);

  float best_score = -INFINITY;
  for (int i = 0; i < count; i++) {
    Reading* reading = &bank->pool[bank->live[i]];
    reading_take(reading, &evidence, survivors[i]->branch, leading.gain);
    if (reading->score > best_score) best_score = reading->score;
  }
  for (int i = 0; i < count; i++) bank->pool[bank->live[i]].score -= best_score;
  bank->searching = count == 0;
  bank->strokes++;
  bank->last_stroke_s = stroke->time_s;
}
