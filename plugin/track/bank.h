// A bounded bank of rival readings: each stroke branches them, and the best survive.
// Real-time safe.
#pragma once

#include "track/ranking.h"
#include "track/switch_cost.h"

/// What is next to be done about a stroke.
typedef enum { STEP_NONE, STEP_BRANCH, STEP_RANK, STEP_TAKE } BankStep;

typedef struct {
  Reading pool[MOST_READINGS];
  bool used[MOST_READINGS];
  int live[MOST_READINGS];  ///< indices into `pool`
  int count;
  uint64_t strokes;  ///< heard since it was cleared
  double first_stroke_s, last_stroke_s;
  Stroke heard[REMEMBERED_STROKES];
  double left_s, back_s;  ///< the last time that the leading descendant went without the beat
  bool searching;         ///< the next stroke may be on any beat at any tempo
  NoPulse no_pulse;
  float told_slots[SLOTS];  ///< fading counts of the strokes on a beat that the drummer gave

  BankStep next_step;  ///< about a stroke, of which the rest tells
  Evidence evidence;
  Candidate candidates[MOST_CANDIDATES], survivors[MOST_READINGS];
  int candidate_count;
  float leading_gain;
  int taken;  ///< by so many of the survivors
} Bank;

/// Also drops a stroke that it is busy with.
void bank_clear(Bank* bank);

// These two add a reading, in place of the worst if the bank is full.
Reading* bank_add(Bank* bank, Ramp ramp, float spread, float score);
Reading* bank_copy(Bank* bank, const Reading* reading, float price);

/// Begins on a stroke. Call new_readings_add() first, and then bank_work() for as long as it is
/// busy.
void bank_hear(Bank* bank, const Stroke* stroke, const Style* style);

/// Does a bounded part of the work. A narrow bank needs two calls, and the widest seven.
void bank_work(Bank* bank, const SwitchCost* cost);

static inline bool bank_is_busy(const Bank* bank) { return bank->next_step != STEP_NONE; }

/// Takes strays out of the strokes that it remembers. Returns the time of the first, or infinity.
double bank_withdraw(Bank* bank, Strays strays);

void bank_standings(const Bank* bank, const SwitchCost* cost, int beats_per_bar,
                    Standing standings[MOST_READINGS]);

static inline const Reading* bank_reading(const Bank* bank, int i) {
  return &bank->pool[bank->live[i]];
}

/// One of the last REMEMBERED_STROKES strokes, by its number.
static inline const Stroke* bank_stroke(const Bank* bank, uint64_t number) {
  return &bank->heard[number % REMEMBERED_STROKES];
}
