#include "track/lineage.h"

#include "track/tuning.h"

void lineage_start(Bank* bank, Ramp ramp, float spread) {
  bank_clear(bank);
  bank_add(bank, ramp, spread, 0)->descendant = true;
  bank->searching = false;
}

void lineage_reopen(Bank* bank) {
  int best = 0;
  while (best < bank->count && !bank_reading(bank, best)->descendant) best++;
  const int kept = best < bank->count ? bank->live[best] : -1;
  bank_clear(bank);
  if (kept < 0) return;
  bank->live[bank->count++] = kept;
  bank->used[kept] = true;
  Reading* descendant = &bank->pool[kept];
  reading_unjudge(descendant);
  timing_settle(&descendant->timing);
  descendant->first_stroke = 0;
  descendant->score = LINEAGE_START;
}

// It keeps the time of its last stroke, from which its doubt grows.
bool lineage_reopen_at(Bank* bank, Ramp song) {
  lineage_reopen(bank);
  if (!bank->count) return false;
  Reading* descendant = &bank->pool[bank->live[0]];
  TempoFilter* timing = &descendant->timing;
  timing->ramp.phi = ramp_at(song, timing->ramp.time_s) - (double)descendant->to_song;
  timing->ramp.w = timing->steady_w = (float)song.w;
  return true;
}

void lineage_mark(Bank* bank, const Reading* reading, int64_t to_song) {
  const Ramp named = reading->timing.ramp;
  for (int i = 0; i < bank->count; i++) {
    Reading* other = &bank->pool[bank->live[i]];
    if (other->unfollowed_s > LINEAGE_S && !reading->unmetred) other->descendant = false;
    if (!ramps_agree(named, other->timing.ramp)) continue;
    other->descendant = true;
    other->unfollowed_s = 0;
    other->to_song = to_song + llround(named.phi - other->timing.ramp.phi);
  }
}

void lineage_end(Bank* bank) {
  for (int i = 0; i < bank->count; i++) bank->pool[bank->live[i]].descendant = false;
}

void lineage_confirm_stroke(Bank* bank, const Reading* reading) {
  if (!reading_has_placed(reading, bank->strokes - 1)) return;
  float late = 0;
  for (int slot = 0; slot < SLOTS; slot++) {
    bank->told_slots[slot] = bank->told_slots[slot] * TOLD_SLOTS_KEPT + 1e-9F;
  }
  bank->told_slots[place_slot(reading_place_of(reading, bank->strokes - 1, &late))]++;
}

void lineage_speed_up(Bank* bank, double from_s, double ratio) {
  for (int i = 0; i < bank->count; i++) {
    Reading* reading = &bank->pool[bank->live[i]];
    if (!reading->descendant) continue;
    const Ramp ramp = ramp_sped_up(reading->timing.ramp, from_s, ratio);
    timing_jump(&reading->timing, ratio, WRITTEN_SPREAD);
    reading->timing.ramp = ramp;
  }
}

void lineage_renumber(Bank* bank, int64_t beats) {
  for (int i = 0; i < bank->count; i++) bank->pool[bank->live[i]].to_song += beats;
}
