#include "track/reading.h"

#include <string.h>

enum {
  PLACED_SPAN = 4096,       // beats: more than the remembered strokes span, few enough for a float
  BREAK_SLOTS = 3 * SLOTS,  // a longer silence is a break, and says nothing about the groove
};
static const float FIT_SIGMA_S = 0.018F;    // a stroke this far from its slot fits by a half
static const float EXPECTED_S = 0.022F;     // a stroke this near to a place,
static const float EXPECTED_CHANCE = 0.4F;  // which is struck this often, is no surprise
static const float TALLY_STEP = 48;         // so that five hits fill a byte
static const float USUAL_FIT = 0.4F;

void reading_init(Reading* reading, Ramp ramp, float spread, float score, uint64_t first_stroke) {
  memset(reading, 0, sizeof *reading);
  reading->timing = timing_make(ramp, spread);
  reading->score = score;
  reading->placed_s = ramp.time_s;
  reading->fit = USUAL_FIT;
  reading->done = place_before(ramp.phi - 0.01);
  reading->first_stroke = first_stroke;
}

void reading_unjudge(Reading* reading) {
  memset(reading->verdict_sum, 0, sizeof reading->verdict_sum);
  reading->verdict_s = reading->score = reading->lead = reading->edge = 0;
  reading->beats_heard = 0;
  reading->fit = USUAL_FIT;
}

static int cell_of(Place place, const Style* style) {
  return modulo(place, style->beats_per_bar * SLOTS);
}

static int next_cell(int cell, const Style* style) {
  return cell + 1 == style->beats_per_bar * SLOTS ? 0 : cell + 1;
}

static float error_at(const Reading* reading, Place place) {
  return (float)(place_position(place) - reading->timing.ramp.phi) +
         reading->feel[place_slot(place)];
}

static Place nearest_place(const Reading* reading) {
  const Place before = place_before(reading->timing.ramp.phi);
  return before + (-error_at(reading, before) > error_at(reading, before + 1));
}

// The last place that is over, for a stroke near `nearest` that is given none.
static Place place_over(const Reading* reading, Place nearest) {
  return nearest - 1 > reading->done ? nearest - 1 : reading->done;
}

bool reading_expects(const Reading* reading, double time_s, const Style* style) {
  const Ramp ramp = reading->timing.ramp;
  const double position = ramp_at(ramp, time_s);
  const Place before = place_before(position);
  for (Place place = before; place <= before + 1; place++) {
    const double error = place_position(place) + reading->feel[place_slot(place)] - position;
    if (fabs(error) < EXPECTED_S * ramp.w && place > reading->done &&
        pattern_chance(&reading->pattern, cell_of(place, style), style->compound) >
            EXPECTED_CHANCE) {
      return true;
    }
  }
  return false;
}

void reading_advance(Reading* reading, const Evidence* evidence) {
  timing_advance(&reading->timing, evidence->stroke.time_s, evidence->wander);
  reading->score *= evidence->keep;
  reading->unfollowed_s += evidence->played_s;
  reading->lead *= evidence->keep;
}

// The stroke belongs to the nearest place or to one of its neighbours.
int reading_branch(const Reading* reading, const Evidence* evidence,
                   Branch branches[MOST_BRANCHES]) {
  const Style* style = &evidence->style;
  const Place nearest = nearest_place(reading);
  Place place = nearest - reading->done > BREAK_SLOTS ? nearest - BREAK_SLOTS : reading->done + 1;
  int cell = cell_of(place, style);
  float rests = 1;  // the chance that the places passed over were all silent
  float rests_before_stray = 1;
  int count = 0;
  for (; place <= nearest + 1; place++, cell = next_cell(cell, style)) {
    const float chance = pattern_chance(&reading->pattern, cell, style->compound);
    const float error = place >= nearest - 1
                            ? error_at(reading, place) + CELL_TRUST * reading->quirks[cell]
                            : INFINITY;
    const float sloppiness = evidence->sloppiness[place_slot(place)];
    if (place <= nearest) rests_before_stray = rests;
    if (error * error < 16 * timing_variance(&reading->timing, sloppiness)) {
      const float density = timing_density(&reading->timing, sloppiness, error);
      const float voices =
          VOICE_TRUST * logf(pattern_voicing_chance(&reading->pattern, cell, &evidence->voicing));
      const float gain =
          logf((rests + BREAK_CHANCE) * chance * density) + evidence->slot_score[place_slot(place)];
      branches[count++] = (Branch){place, TAKE_PLACED, error, sloppiness, gain + voices, voices};
    }
    rests *= 1 - chance;
  }
  const float voices = evidence->no_pulse.voices;
  const float gain = logf((rests_before_stray + BREAK_CHANCE) * STRAY_HZ) + voices;
  branches[count++] = (Branch){place_over(reading, nearest), TAKE_STRAY, 0, 0, gain, voices};
  for (int b = 0; b < count && reading->unmetred; b++) branches[b].gain -= METRED_PRICE;
  return count;
}

Branch reading_unmetred_branch(const Reading* reading, const Evidence* evidence, float voices) {
  const float price = reading->unmetred ? UNMETRED_STROKE : UNMETRED_PRICE;
  return (Branch){place_over(reading, nearest_place(reading)), TAKE_UNMETRED, 0, 0,
                  evidence->no_pulse.time + voices - price,    voices};
}

Ramp reading_ramp_after(const Reading* reading, Branch branch) {
  const TempoFilter* timing = &reading->timing;
  return branch.take == TAKE_PLACED ? timing_corrected(timing, branch.sloppiness, branch.error)
                                    : timing->ramp;
}

Ramp reading_aim(const Reading* reading, int beats_per_bar) {
  const int64_t next_beat = place_beat(reading->done) + 1;
  Ramp ramp = reading->timing.ramp;
  ramp.phi -= CELL_TRUST * reading->quirks[modulo(next_beat * SLOTS, beats_per_bar * SLOTS)];
  return ramp;
}

JudgeContext reading_context(const Reading* reading, int beats_per_bar) {
  return (JudgeContext){(float)reading->timing.ramp.w, beats_per_bar, reading->beats_heard,
                        reading->fit, reading->edge};
}

static void close_beat(Reading* reading) {
  memmove(&reading->digests[1], reading->digests, (JUDGED_BEATS - 1) * sizeof(BeatDigest));
  memmove(&reading->written[1], reading->written, (JUDGED_BEATS - 1) * sizeof(WrittenBeat));
  reading->written[0] = reading->writing;
  reading->digests[0] = judge_digest(&reading->writing);
  memset(&reading->writing, 0, sizeof reading->writing);
  reading->beats_heard = min_int(reading->beats_heard + 1, JUDGED_BEATS);
}

// Verdicts are weighted by time, so that a fast reading does not win by being judged more often.
static void judge_beat(Reading* reading, int64_t beat, int beats_per_bar) {
  float verdicts[MOST_BEATS];
  judge_verdicts(reading->digests, reading_context(reading, beats_per_bar), verdicts);
  const float beat_s = 1 / (float)reading->timing.ramp.w;
  const float keep = VERDICT_MEMORY_S / (VERDICT_MEMORY_S + beat_s);
  reading->verdict_s = keep * reading->verdict_s + beat_s;
  for (int in_bar = 0; in_bar < beats_per_bar; in_bar++) {
    float* sum = &reading->verdict_sum[modulo(beat - in_bar, beats_per_bar)];
    *sum = keep * *sum + beat_s * verdicts[in_bar];
  }
}

static void tally(uint8_t* count, float hits) {
  *count = (uint8_t)clampf((float)*count + TALLY_STEP * hits, 0, UINT8_MAX);
}

static void learn_cell(Reading* reading, int cell, const Voicing* voicing) {
  const Change change = pattern_learn(&reading->pattern, cell, voicing);
  tally(&reading->writing.added, change.added);
  tally(&reading->writing.dropped, change.dropped);
}

// Moves `done` over a break or a roll, which say nothing about the pattern.
static void skip_to(Reading* reading, Place place, const Style* style) {
  const int64_t first = place_beat(reading->done);
  for (int i = 0; i < place_beat(place) - first && i <= JUDGED_BEATS; i++) {
    close_beat(reading);
    if (i == 0 && !reading->unmetred) judge_beat(reading, first, style->beats_per_bar);
  }
  reading->done = place;
}

// Moves `done` to the branch's place, learning the rests and judging the beats on the way.
static void pass_to(Reading* reading, Branch branch, const Style* style) {
  if (branch.place - reading->done > BREAK_SLOTS) skip_to(reading, branch.place, style);
  for (int cell = cell_of(reading->done, style); reading->done < branch.place;) {
    cell = next_cell(cell, style);
    if (place_slot(++reading->done) == SLOT_BEAT) {
      close_beat(reading);
      if (branch.take != TAKE_UNMETRED) {
        judge_beat(reading, place_beat(reading->done) - 1, style->beats_per_bar);
      }
    }
    if (reading->done < branch.place || branch.take == TAKE_STRAY) learn_cell(reading, cell, NULL);
  }
}

// A new pattern seems unmetred at first. Unless it were learned meanwhile, it always would.
static void coast_through(Reading* reading, const Evidence* evidence, Branch branch) {
  const Place nearest = nearest_place(reading);
  if (evidence->rolled || nearest <= reading->done) {
    skip_to(reading, branch.place, &evidence->style);
  } else {
    branch.place = nearest;
    pass_to(reading, branch, &evidence->style);
    learn_cell(reading, cell_of(nearest, &evidence->style), &evidence->voicing);
  }
  timing_coast(&reading->timing);
}

static void learn_stroke(Reading* reading, const Evidence* evidence, Branch branch) {
  reading->placed_s = evidence->stroke.time_s;
  const int slot = place_slot(branch.place);
  const int cell = cell_of(branch.place, &evidence->style);
  float* quirk = &reading->quirks[cell];
  *quirk = clampf(blend(*quirk, CELL_TRUST * *quirk - branch.error, CELL_ALPHA), -FEEL_LIMIT,
                  FEEL_LIMIT);
  learn_cell(reading, cell, &evidence->voicing);
  if (kit_is_open_hat(evidence->stroke.note[DRUM_HAT])) {
    reading->writing.open_hat[slot] = evidence->stroke.accent[VOICE_HAT];
  }
  memcpy(reading->writing.accent[slot], evidence->stroke.accent, VOICES);
  if (slot != SLOT_BEAT) {
    float* feel = &reading->feel[slot];
    const float alpha =
        FEEL_ALPHA * (1 + FEEL_HASTE * (1 - reading->pattern.any_beat[slot].passed));
    *feel = clampf(*feel - alpha * (branch.error + FEEL_PULL * *feel), -FEEL_LIMIT, FEEL_LIMIT);
  }
}

static void rate_fit(Reading* reading, Branch branch, float best_gain) {
  const bool stray = branch.take == TAKE_STRAY;
  const float error_s = branch.error / (float)reading->timing.ramp.w;
  const float fit = stray ? 0 : 1 / (1 + squaref(error_s / FIT_SIGMA_S));
  tally(stray ? &reading->writing.strays : &reading->writing.strokes, 1);
  reading->fit = blend(reading->fit, fit, FIT_ALPHA);
  reading->edge = blend(reading->edge, branch.gain - best_gain + 1e-9F, FIT_ALPHA / 2);
}

void reading_take(Reading* reading, const Evidence* evidence, Branch branch, float best_gain) {
  if (branch.take == TAKE_PLACED) timing_correct(&reading->timing, branch.sloppiness, branch.error);
  reading->score += branch.gain;
  if (evidence->number > reading->first_stroke) {
    reading->lead += branch.gain - evidence->no_pulse.time - evidence->no_pulse.voices;
  }
  if (branch.take == TAKE_UNMETRED) {
    coast_through(reading, evidence, branch);
  } else {
    pass_to(reading, branch, &evidence->style);
    if (branch.take == TAKE_PLACED) learn_stroke(reading, evidence, branch);
    rate_fit(reading, branch, best_gain);
  }
  reading->unmetred = branch.take == TAKE_UNMETRED;

  const size_t index = evidence->number % REMEMBERED_STROKES;
  const int slot = place_slot(branch.place + (branch.take == TAKE_STRAY));
  reading->placed[index] = (float)wrap(reading->timing.ramp.phi, PLACED_SPAN);
  reading->slots[index] = (uint8_t)(reading->unmetred ? SLOTS : slot);
}

bool reading_has_placed(const Reading* reading, uint64_t stroke) {
  return reading->slots[stroke % REMEMBERED_STROKES] < SLOTS;
}

Place reading_place_of(const Reading* reading, uint64_t stroke, float* late) {
  const size_t index = stroke % REMEMBERED_STROKES;
  const double now = reading->timing.ramp.phi;
  const double phi = now + wrap(reading->placed[index] - now, PLACED_SPAN);
  const int slot = reading->slots[index];
  const Place place = llround(phi - slot_phase(slot)) * SLOTS + slot;
  *late = (float)(phi - place_position(place));
  return place;
}
