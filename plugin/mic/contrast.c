#include "mic/contrast.h"

#include "model/numbers.h"

// In nats of power, which are 4.3 dB.
static const float LEAST_PEAK = -13;  // a kit with the gain far too low: no hiss is raised further
static const float DEPTH = 15;        // this far below the peak is silence,
static const float OWN_DEPTH = 9;     // and this far below a band's own
static const float PEAK_FALL = (float)(0.3 / HOPS_A_SECOND);  // a bar's rest is soon made up
static const float RISE_UNIT = 2;
static const float RECENT_ALPHA = 0.35F;  // the last three hops

void contrast_init(ContrastMemory* memory) {
  memory->peak = LEAST_PEAK;
  for (int band = 0; band < BANDS; band++) {
    memory->recent[band] = memory->band_peak[band] = LEAST_PEAK - DEPTH;
  }
}

static float above(float level, float floor) { return level > floor ? level : floor; }

void contrast_measure(ContrastMemory* memory, const Powers* powers, Contrasts* contrasts) {
  const float tiny = 1e-20F;
  memory->peak = above(logf(powers->power + tiny), above(memory->peak - PEAK_FALL, LEAST_PEAK));
  const float silence = memory->peak - DEPTH;
  for (int band = 0; band < BANDS; band++) {
    const float level = above(logf(powers->band[band] + tiny), silence);
    const float recent = above(memory->recent[band], silence);
    const float peak = above(level, memory->band_peak[band] - PEAK_FALL);
    contrasts->rise[band] = clampf((level - recent) / RISE_UNIT, -1, 3);
    contrasts->of_loudest[band] = 1 + 2 * (level - memory->peak) / DEPTH;
    contrasts->of_own[band] = above(1 + 2 * (level - peak) / OWN_DEPTH, -1);
    memory->recent[band] = blend(recent, level, RECENT_ALPHA);
    memory->band_peak[band] = peak;
  }
}
