#include "track/lineage.h"

#include "track/tuning.h"

void heirs_plant(Bank* bank, Ramp ramp, float spread) {
  bank_clear(bank);
  bank_add(bank, ramp, spread, 0)->heir = true;
  bank->searching = false;
}

void heirs_reopen(Bank* bank) {
  int best = 0;
  while (best < bank->count && !bank_reading(bank, best)->heir) best++;
  const int kept = best < bank->count ? bank->live[best] : -1;
  bank_clear(bank);
  if (kept < 0) return;
  bank->live[bank->count++] = kept;
  bank->used[kept] = true;
  Reading* heir = &bank->pool[kept];
  reading_unjudge(heir);
  timing_settle(&heir->timing);
  heir->first_stroke = 0;
  heir->score = HEIR_START;
}

// It keeps the time of its last stroke, from which its doubt grows.
bool heirs_reopen_at(Bank* bank, Ramp song) {
  heirs_reopen(bank);
  if (!bank->count) return false;
  Reading* heir = &bank->pool[bank->live[0]];
  Timing* timing = &heir->timing;
  timing->ramp.phi = ramp_at(song, timing->ramp.time_s) - (double)heir->to_song;
  timing->ramp.w = timing->steady_w = (float)song.w;
  return true;
}

void heirs_name(Bank* bank, const Reading* reading, int64_t to_song) {
  const Ramp named = reading->timing.ramp;
  for (int i = 0; i < bank->count; i++) {
    Reading* other = &bank->pool[bank->live[i]];
    if (other->unfollowed_s > HEIR_S && !reading->unmetred) other->heir = false;
    if (!ramps_are_kin(named, other->timing.ramp)) continue;
    other->heir = true;
    other->unfollowed_s = 0;
    other->to_song = to_song + llround(named.phi - other->timing.ramp.phi);
  }
}

void heirs_disown(Bank* bank) {
  for (int i = 0; i < bank->count; i++) bank->pool[bank->live[i]].heir = false;
}

void heirs_vouch(Bank* bank, const Reading* reading) {
  if (!reading_has_placed(reading, bank->strokes - 1)) return;
  float late = 0;
  for (int slot = 0; slot < SLOTS; slot++) {
    bank->told_slots[slot] = bank->told_slots[slot] * TOLD_SLOTS_KEPT + 1e-9F;
  }
  bank->told_slots[place_slot(reading_place_of(reading, bank->strokes - 1, &late))]++;
}

void heirs_renumber(Bank* bank, int64_t beats) {
  for (int i = 0; i < bank->count; i++) bank->pool[bank->live[i]].to_song += beats;
}
