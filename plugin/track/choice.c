#include "track/choice.h"

#include "track/tuning.h"

Choice choose(const Bank* bank, const SwitchCost* cost, int beats_per_bar) {
  Standing standings[MOST_READINGS];
  bank_standings(bank, cost, beats_per_bar, standings);
  float ranks[MOST_READINGS];
  float top = -INFINITY;
  Choice choice = {.reading = bank_reading(bank, 0), .margin = INFINITY};
  for (int i = 0; i < bank->count; i++) {
    const Reading* reading = bank_reading(bank, i);
    ranks[i] = reading->score + standings[i].bonus;
    if (ranks[i] > top) {
      top = ranks[i];
      choice.reading = reading;
      choice.downbeat = standings[i].downbeat;
    }
  }

  const Ramp best = choice.reading->timing.ramp;
  double total = 0;
  double ahead = 0;
  double w = 0;
  for (int i = 0; i < bank->count; i++) {
    const Ramp ramp = bank_reading(bank, i)->timing.ramp;
    if (ramps_agree(best, ramp)) {
      if (bank_reading(bank, i)->unmetred != choice.reading->unmetred) continue;  // it would drag
      const double weight = expf((ranks[i] - top) / POOL_NATS);
      total += weight;
      ahead +=
          weight *
          wrap(ramp_at(reading_aim(bank_reading(bank, i), beats_per_bar), best.time_s) - best.phi,
               1);
      w += weight * ramp.w;
    } else if (top - ranks[i] < choice.margin) {
      choice.margin = top - ranks[i];
    }
  }
  choice.ramp = (Ramp){best.time_s, best.phi + ahead / total, w / total};
  return choice;
}
