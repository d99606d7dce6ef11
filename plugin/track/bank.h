// A bounded bank of rival readings: each stroke branches them, and the best survive.
// Real-time safe.
#pragma once

#include "track/loyalty.h"

enum { MOST_READINGS = 128, MOST_CANDIDATES = MOST_READINGS * (MOST_BRANCHES + 1) };

typedef struct {
  Branch branch;
  Ramp ramp;   ///< where the branch leads
  float rank;  ///< score and standing
  int parent;
} Candidate;

typedef struct {
  Reading pool[MOST_READINGS];
  bool used[MOST_READINGS];
  int live[MOST_READINGS];  ///< indices into `pool`
  int count;
  uint64_t strokes;  ///< heard since it was cleared
  double first_stroke_s, last_stroke_s;
  Stroke heard[REMEMBERED_STROKES];
  double left_s, back_s;  ///< the last time that the leading heir went without the beat
  bool searching;         ///< the next stroke may be on any beat at any tempo
  NoPulse no_pulse;
  float told_slots[SLOTS];  ///< fading counts of the strokes on a beat that the drummer gave
  Candidate candidates[MOST_CANDIDATES];
} Bank;

void bank_clear(Bank* bank);

// These two add a reading, in place of the worst if the bank is full.
Reading* bank_add(Bank* bank, Ramp ramp, float spread, float score);
Reading* bank_copy(Bank* bank, const Reading* reading, float price);

/// Call rivals_enter() first.
void bank_hear(Bank* bank, const Stroke* stroke, const Style* style, const Loyalty* loyalty);

static inline const Reading* bank_reading(const Bank* bank, int i) {
  return &bank->pool[bank->live[i]];
}

/// One of the last REMEMBERED_STROKES strokes, by its number.
static inline const Stroke* bank_stroke(const Bank* bank, uint64_t number) {
  return &bank->heard[number % REMEMBERED_STROKES];
}

/// Whether a tempo lies in the user's range, with a little room for one that is right at its edge.
bool style_allows(const Style* style, double w);
