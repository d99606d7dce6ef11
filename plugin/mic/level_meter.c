#include "mic/level_meter.h"

#include "base/numbers.h"

static const float SIGNAL_POWER = 1e-7F;  // -70 dBFS: below it is only an idle input's hiss
static const float LOUD_ENOUGH = 0.02F;   // -34 dBFS
static const float CLIPPED = 0.985F;
static const float PEAK_KEPT = 0.988F;  // a hop: the meter falls by 20 dB a second
static const float LEAST_PEAK = 1e-5F;
static const int LATELY_HOPS = (int)(3 * HOPS_A_SECOND);
static const int LOUD_HOPS = (int)(60 * HOPS_A_SECOND);  // a quiet verse is not a wrong gain
enum { QUIET_ATTACKS = 6 };                              // fewer may be something else, far off

static void count_down(int* hops, bool happened, int from) {
  *hops = happened ? from : max_int(*hops - 1, 0);
}

void gauge_hear(Gauge* gauge, const Powers* powers) {
  gauge->peak = fmaxf(fmaxf(powers->peak, PEAK_KEPT * gauge->peak), LEAST_PEAK);
  count_down(&gauge->signal_hops, powers->power > SIGNAL_POWER, LATELY_HOPS);
  count_down(&gauge->clipped_hops, powers->peak > CLIPPED, LATELY_HOPS);
  count_down(&gauge->loud_hops, powers->peak > LOUD_ENOUGH, LOUD_HOPS);
  count_down(&gauge->attack_hops, false, 0);
  if (gauge->loud_hops || !gauge->attack_hops) gauge->quiet_attacks = 0;
}

void gauge_note_attack(Gauge* gauge) {
  gauge->attack_hops = LATELY_HOPS;
  gauge->quiet_attacks = min_int(gauge->quiet_attacks + 1, QUIET_ATTACKS);
}

static MicState state_of(const Gauge* gauge) {
  if (!gauge->signal_hops) return MIC_SILENT;
  if (gauge->clipped_hops) return MIC_CLIPPING;
  return gauge->quiet_attacks == QUIET_ATTACKS ? MIC_TOO_QUIET : MIC_FINE;
}

MicLevel gauge_level(const Gauge* gauge) {
  return (MicLevel){20 * log10f(fmaxf(gauge->peak, LEAST_PEAK)), state_of(gauge)};
}
