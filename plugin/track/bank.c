#include "track/bank.h"

#include <string.h>

#include "track/tuning.h"

enum {
  SETTLED_READINGS = 56,  // the beam narrows to this,
  SETTLING_STROKES = 48,  // over this many strokes
  FEWEST_READINGS = 20,   // however far behind, since a new one starts there
  SPARE_READINGS = 8,     // room for the rivals that enter with a stroke
  EFFORT_A_STEP = 72,     // where to branch or to rank a reading is 1,
  TAKING_EFFORT = 3,      // and to have it take the stroke is this
};

void bank_clear(Bank* bank) {
  memset(bank->used, 0, sizeof bank->used);
  bank->count = 0;
  bank->strokes = 0;
  bank->searching = true;
  bank->next_step = STEP_NONE;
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
  Evidence evidence = {.stroke = *stroke,
                       .style = *style,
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

double bank_withdraw(Bank* bank, Strays strays) {
  double first_s = INFINITY;
  for (Stroke* stroke = bank->heard; stroke < bank->heard + REMEMBERED_STROKES; stroke++) {
    if (stroke_withdraw(stroke, strays)) first_s = fmin(first_s, stroke->time_s);
  }
  return first_s;
}

void bank_standings(const Bank* bank, const SwitchCost* cost, int beats_per_bar,
                    Standing standings[MOST_READINGS]) {
  const Reading* readings[MOST_READINGS];
  for (int i = 0; i < bank->count; i++) readings[i] = bank_reading(bank, i);
  switch_cost_standings(cost, readings, bank->count, beats_per_bar, standings);
}

// While the best reading fits, those far behind it are not worth their work. When it does not, one
// of them may be needed.
static bool is_sure(const Bank* bank) {
  const Reading* best = bank_reading(bank, 0);
  return !best->unmetred && best->fit >= SURE_FIT;
}

// Returns how many. Also finds the best branch of the best-scoring reading that has the beat.
static int list_candidates(Bank* bank, const SwitchCost* cost, Branch* leading) {
  const Evidence* evidence = &bank->evidence;
  for (int i = 0; i < bank->count; i++) reading_advance(&bank->pool[bank->live[i]], evidence);
  Standing standings[MOST_READINGS];
  bank_standings(bank, cost, evidence->style.beats_per_bar, standings);
  float best_score = -INFINITY;
  const float outsider = is_sure(bank) ? OUTSIDER : INFINITY;
  float top = -INFINITY;
  int count = 0;
  for (int i = 0; i < bank->count; i++) {
    const Reading* reading = bank_reading(bank, i);
    Branch branches[MOST_BRANCHES];
    const int n_branches = reading_branch(reading, evidence, branches);
    const Branch best = best_of(branches, n_branches);
    const float standing = reading->score + standings[i].bonus;
    if (reading->score > best_score && !reading->unmetred) {
      best_score = reading->score;
      *leading = best;
    }
    top = standing + best.gain > top ? standing + best.gain : top;
    // An outsider goes on by its best branch alone.
    const float least = clampf(top - outsider - standing, best.gain - BEAM_WIDTH, best.gain);
    for (int b = 0; b < n_branches; b++) {
      bank->candidates[count] =
          (Candidate){branches[b], standing + branches[b].gain, bank->live[i]};
      count += branches[b].gain >= least;
    }
  }
  for (int i = 0; i < bank->count; i++) {
    const Reading* reading = bank_reading(bank, i);
    if (!reading->descendant) continue;
    const Branch branch = reading_unmetred_branch(reading, evidence, leading->voices);
    bank->candidates[count++] =
        (Candidate){branch, reading->score + standings[i].bonus + branch.gain, bank->live[i]};
  }
  return count;
}

static Beam beam_of(const Bank* bank) {
  const int widest = MOST_READINGS - SPARE_READINGS;
  const int settled = bank->strokes < SETTLING_STROKES ? (int)bank->strokes : SETTLING_STROKES;
  return (Beam){FEWEST_READINGS, widest - (widest - SETTLED_READINGS) * settled / SETTLING_STROKES,
                is_sure(bank) ? HOPELESS : INFINITY};
}

// A parent's first child takes its place in the pool, so only further children are copied.
static void make_room(Bank* bank, int count) {
  const Candidate* survivors = bank->survivors;
  memset(bank->used, 0, sizeof bank->used);
  for (int i = 0; i < count; i++) {
    const int parent = survivors[i].parent;
    bank->live[i] = bank->used[parent] ? -1 : parent;
    bank->used[parent] = true;
  }
  for (int i = 0; i < count; i++) {
    if (bank->live[i] >= 0) continue;
    bank->live[i] = claim(bank);
    bank->pool[bank->live[i]] = bank->pool[survivors[i].parent];
  }
  bank->count = count;
}

void bank_hear(Bank* bank, const Stroke* stroke, const Style* style) {
  if (!bank->strokes) bank->first_stroke_s = stroke->time_s;
  bank->heard[bank->strokes % REMEMBERED_STROKES] = *stroke;
  bank->evidence = weigh_stroke(bank, stroke, style);
  bank->next_step = STEP_BRANCH;
}

static BankStep branch_all(Bank* bank, const SwitchCost* cost) {
  Branch leading = {.voices = bank->evidence.no_pulse.voices};
  bank->candidate_count = list_candidates(bank, cost, &leading);
  bank->leading_gain = leading.gain;
  return STEP_RANK;
}

static BankStep rank_all(Bank* bank) {
  make_room(bank, ranking_choose(bank->candidates, bank->candidate_count, bank->pool,
                                 &bank->evidence.style, beam_of(bank), bank->survivors));
  bank->taken = 0;
  return STEP_TAKE;
}

static void finish_stroke(Bank* bank) {
  float best_score = -INFINITY;
  for (int i = 0; i < bank->count; i++) {
    if (bank_reading(bank, i)->score > best_score) best_score = bank_reading(bank, i)->score;
  }
  for (int i = 0; i < bank->count; i++) bank->pool[bank->live[i]].score -= best_score;
  bank->searching = bank->count == 0;
  bank->strokes++;
  bank->last_stroke_s = bank->evidence.stroke.time_s;
}

static BankStep take_one(Bank* bank) {
  if (bank->taken < bank->count) {
    reading_take(&bank->pool[bank->live[bank->taken]], &bank->evidence,
                 bank->survivors[bank->taken].branch, bank->leading_gain);
  }
  if (++bank->taken < bank->count) return STEP_TAKE;
  finish_stroke(bank);
  return STEP_NONE;
}

static BankStep do_step(Bank* bank, const SwitchCost* cost) {
  if (bank->next_step == STEP_BRANCH) return branch_all(bank, cost);
  return bank->next_step == STEP_RANK ? rank_all(bank) : take_one(bank);
}

static int effort_of(const Bank* bank) {
  return bank->next_step == STEP_TAKE ? TAKING_EFFORT : bank->count;
}

void bank_work(Bank* bank, const SwitchCost* cost) {
  int effort = 0;
  do {
    effort += effort_of(bank);
    bank->next_step = do_step(bank, cost);
  } while (bank_is_busy(bank) && effort + effort_of(bank) <= EFFORT_A_STEP);
}
