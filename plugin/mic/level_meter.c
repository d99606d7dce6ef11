#include "mic/level_meter.h"

#include <stdbool.h>

#include "base/numbers.h"

static const float SIGNAL_POWER = 1e-7F;  // -70 dBFS: below it is only an idle input's hiss
static const float CLIPPED = 0.985F;
static const float PEAK_KEPT = 0.988F;  // a hop: the meter falls by 20 dB a second
static const float LEAST_PEAK = 1e-5F;
static const int LATELY_HOPS = (int)(3 * HOPS_A_SECOND);
static const int LOUD_HOPS = (int)(60 * HOPS_A_SECOND);  // a quiet verse is not a wrong gain
enum { QUIET_ATTACKS = 6 };                              // fewer may be something else, far off

static void count_down(int* hops, bool happened, int from) {
  *hops = happened ? from : max_int(*hops - 1, 0);
}

void level_meter_hear(LevelMeter* meter, const Powers* powers) {
  meter->peak = fmaxf(fmaxf(powers->peak, PEAK_KEPT * meter->peak), LEAST_PEAK);
  count_down(&meter->signal_hops, powers->power > SIGNAL_POWER, LATELY_HOPS);
  count_down(&meter->clipped_hops, powers->peak > CLIPPED, LATELY_HOPS);
  count_down(&meter->loud_hops, powers->peak > powf(10, MIC_LOUD_ENOUGH_DB / 20), LOUD_HOPS);
  count_down(&meter->attack_hops, false, 0);
  if (meter->loud_hops || !meter->attack_hops) meter->quiet_attacks = 0;
}

void level_meter_note_attack(LevelMeter* meter) {
  meter->attack_hops = LATELY_HOPS;
  meter->quiet_attacks = min_int(meter->quiet_attacks + 1, QUIET_ATTACKS);
}

static MicState state_of(const LevelMeter* meter) {
  if (!meter->signal_hops) return MIC_SILENT;
  if (meter->clipped_hops) return MIC_CLIPPING;
  return meter->quiet_attacks == QUIET_ATTACKS ? MIC_TOO_QUIET : MIC_FINE;
}

MicLevel level_meter_read(const LevelMeter* meter) {
  return (MicLevel){20 * log10f(fmaxf(meter->peak, LEAST_PEAK)), state_of(meter)};
}
