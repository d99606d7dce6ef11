#include "song/hearing.h"

#include "song/downbeat.h"
#include "song/meter.h"
#include "song/starting.h"
#include "song/tuning.h"
#include "track/lineage.h"
#include "track/new_readings.h"

static const double ROLL_GAP_BEATS = 1.25;     // unmetred strokes this close are a roll or a fill,
static const double LONGEST_ROLL_BARS = 4;     // which holds off the coast for this long
static const double DRUMMED_GAP_BEATS = 4.25;  // a stroke a bar is still drumming
enum { METRED_STROKES = 6 };

// After a pause, what came before is over.
static void note_gap(Follower* follower, double now_s) {
  const double gap_s = now_s - follower->last_stroke_s;
  follower->last_stroke_s = now_s;
  if (life_plays_alone(follower->state) && gap_s > PAUSE_S) follower_await_drums(follower, now_s);
  if (follower_has_pulse(follower)) return;
  if (gap_s <= (follower->state == SONG_ENDED ? STOP_PAUSE_S : PAUSE_S)) return;
  follower_pass(follower, ON_PAUSE);
  if (follower_keeps_place(follower, now_s)) {
    lineage_reopen(&follower->bank);
  } else {
    bank_clear(&follower->bank);
  }
}

// In unmetred playing, a stroke or two will fit the beat by chance.
static bool has_the_beat(const Bank* bank, const Reading* reading) {
  const uint64_t heard = bank->strokes - reading->first_stroke;
  for (uint64_t ago = 1; ago <= METRED_STROKES && ago <= heard; ago++) {
    if (!reading_has_placed(reading, bank->strokes - ago)) return false;
  }
  return true;
}

static void keep_alive(Follower* follower, bool metred, double now_s) {
  const double w = follower->belief.ramp.w;
  const int bar = follower_bar_beats(follower);
  const bool rolling = (now_s - follower->heard_s) * w < ROLL_GAP_BEATS &&
                       (now_s - follower->metred_s) * w < LONGEST_ROLL_BARS * bar;
  const double gap_beats = (now_s - follower->heard_s) * w;
  if (metred) follower->metred_s = now_s;
  if (!metred && !rolling) return;
  if (gap_beats < DRUMMED_GAP_BEATS) follower->drummed_beats += gap_beats;
  follower->heard_s = now_s;
  follower->heard_written_w = follower->written_w;
}

static bool is_under_way(const Follower* follower) {
  return chart_bar_at(&follower->chart, follower_ramp(follower).phi).number >= FALSE_START_BARS;
}

void follower_hear(Follower* follower, const Stroke* stroke, double now_s) {
  const double struck_s = stroke->time_s;
  note_gap(follower, struck_s);
  if (starting_hear_count(follower, stroke)) return;
  if (struck_s < follower->heard_s) return;  // a command came while this stroke was being gathered
  if (stroke->sounded.may_be_echo && follower_has_pulse(follower)) {
    follower->echo_s = struck_s;
    return;
  }
  meter_update(follower, struck_s);

  const bool had_pulse = follower_has_pulse(follower);
  const SwitchCost cost =
      had_pulse ? belief_switch_cost(&follower->belief, follower_hint_w(follower), struck_s)
                : starting_switch_cost(follower, struck_s);
  // A search begins with so many guesses that making them is a step's work.
  const double due_s = now_s + (follower->bank.searching ? STAGE_STEP_S : 0);
  follower->stage = (StrokeStage){due_s, cost, had_pulse};
  new_readings_add(&follower->bank, struck_s, &follower->style);
  bank_hear(&follower->bank, stroke, &follower->style);
}

static void conclude(Follower* follower) {
  const Bank* bank = &follower->bank;
  const bool had_pulse = follower->stage.had_pulse;
  if (!bank->count || had_pulse != follower_has_pulse(follower)) return;
  if (had_pulse && (follower->settings.hold || follower->settings.own_tempo)) return;
  const Choice choice = choose(bank, &follower->stage.cost, follower_bar_beats(follower));
  if (!had_pulse) starting_try_lock(follower, &choice);
  if (life_plays_alone(follower->state)) starting_try_return(follower, &choice);
  if (life_plays_alone(follower->state)) return;
  if (!follower_has_pulse(follower) || !bank->strokes) return;  // or a count has just been taken
  follower_adopt(follower, &choice);
  downbeat_update(follower, choice.reading);
  keep_alive(follower, has_the_beat(bank, choice.reading), bank->last_stroke_s);
  if (is_under_way(follower)) follower_confirm_start(follower);
}

double follower_stage_due_s(const Follower* follower) {
  return bank_is_busy(&follower->bank) ? follower->stage.due_s : INFINITY;
}

void follower_run_stage(Follower* follower) {
  follower->stage.due_s += STAGE_STEP_S;
  bank_work(&follower->bank, &follower->stage.cost);
  if (!bank_is_busy(&follower->bank)) conclude(follower);
}

void follower_withdraw(Follower* follower, Strays strays, double now_s) {
  const double first_s = bank_withdraw(&follower->bank, strays);
  if (isinf(first_s) || !follower_has_pulse(follower) || follower->settings.freeze) return;
  // A hit is written in the slot on either side of it.
  groove_withdraw(&follower->groove, strays, place_before(ramp_at(follower->belief.ramp, first_s)),
                  place_before(ramp_at(follower->belief.ramp, now_s)) + 1);
}

void follower_look_back(const Follower* follower, Hindsight* hindsight) {
  const Bank* bank = &follower->bank;
  const bool is_followed = follower_has_pulse(follower) && !life_plays_alone(follower->state);
  hindsight->count = 0;
  if (!is_followed || !bank->strokes || !bank->count) return;
  const Choice choice = choose(bank, &follower->stage.cost, follower_bar_beats(follower));
  const Reading* reading = choice.reading;
  const double to_song =
      round(follower->belief.ramp.phi - choice.ramp.phi) - beats_of(follower->slack);
  const uint64_t oldest =
      bank->strokes > REMEMBERED_STROKES ? bank->strokes - REMEMBERED_STROKES : 0;
  for (uint64_t n = oldest; n < bank->strokes; n++) {
    if (n < reading->first_stroke || !reading_has_placed(reading, n)) continue;
    hindsight->strokes[hindsight->count].time_s = bank_stroke(bank, n)->time_s;
    hindsight->strokes[hindsight->count++].position =
        place_position(reading_place_of(reading, n, &(float){0})) + to_song;
  }
  hindsight->lead = reading->lead;
  hindsight->verdict = reading_verdict(reading, choice.downbeat);
}
