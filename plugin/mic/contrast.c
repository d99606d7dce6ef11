#include "mic/contrast.h"

#include <stdbool.h>

#include "base/numbers.h"

// In nats of power, which are 4.3 dB.
static const float LEAST_PEAK = -13;  // a kit with the gain far too low: no hiss is raised further
static const float DEPTH = 15;        // this far below the peak is silence,
static const float OWN_DEPTH = 9;     // and this far below a band's own
static const float PEAK_FALL = (float)(0.3 / HOPS_A_SECOND);  // a bar's rest is soon made up
static const float NEAR_PEAK = 2.3F;
static const int UNMATCHED_HOPS = (int)(2 * HOPS_A_SECOND);  // longer than from snare to snare
static const float UNMATCHED_FALL = (float)(4 / HOPS_A_SECOND);
static const float RISE_UNIT = 2;
static const float RECENT_ALPHA = 0.35F;  // the last three hops

void contrast_init(ContrastMemory* memory) {
  *memory = (ContrastMemory){.peak = LEAST_PEAK};
  for (int band = 0; band < BANDS; band++) {
    memory->recent[band] = memory->band_peak[band] = LEAST_PEAK - DEPTH;
  }
}

static float above(float level, float floor) { return level > floor ? level : floor; }

// A peak that nothing has come near was a bang or a howl, and must not leave the drums unheard.
static float fall_of_peaks(ContrastMemory* memory, float level) {
  const bool matched = level > memory->peak - NEAR_PEAK;
  memory->unmatched_hops = matched ? 0 : min_int(memory->unmatched_hops + 1, UNMATCHED_HOPS);
  return memory->unmatched_hops == UNMATCHED_HOPS ? UNMATCHED_FALL : PEAK_FALL;
}

void contrast_measure(ContrastMemory* memory, const Powers* powers, Contrasts* contrasts) {
  const float tiny = 1e-20F;
  const float whole = logf(powers->power + tiny), fall = fall_of_peaks(memory, whole);
  memory->peak = above(whole, above(memory->peak - fall, LEAST_PEAK));
  const float silence = memory->peak - DEPTH;
  for (int band = 0; band < BANDS; band++) {
    const float level = above(logf(powers->band[band] + tiny), silence);
    const float recent = above(memory->recent[band], silence);
    const float peak = above(level, memory->band_peak[band] - fall);
    contrasts->rise[band] = clampf((level - recent) / RISE_UNIT, -1, 3);
    contrasts->of_loudest[band] = 1 + 2 * (level - memory->peak) / DEPTH;
    contrasts->of_own[band] = above(1 + 2 * (level - peak) / OWN_DEPTH, -1);
    memory->recent[band] = blend(recent, level, RECENT_ALPHA);
    memory->band_peak[band] = peak;
  }
}
