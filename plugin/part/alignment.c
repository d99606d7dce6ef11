#include "part/alignment.h"

#include "part/tuning.h"

float beat_match(const HeardBeat* beat, const DrumPart* part, int step) {
  int shared = 0;
  int all = 0;
  for (int i = 0; i < beat->steps; i++) {
    const bool is_in_part = step + i >= 0 && step + i < drum_part_steps(part);
    const KitSounds written = is_in_part ? part->sounds[step + i] : 0;
    shared += __builtin_popcount(beat->sounds[i] & written);
    all += __builtin_popcount(beat->sounds[i]) + __builtin_popcount(written);
  }
  return all ? 2.0F * (float)shared / (float)all : NAN;
}

void alignment_hear(Alignment* alignment, const HeardBeat* beat, const DrumPart* part, int step) {
  for (int shift = -MOST_SHIFT; shift <= MOST_SHIFT; shift++) {
    float* mean = &alignment->match[MOST_SHIFT + shift];
    const float match = beat_match(beat, part, step + shift);
    if (!isnan(match)) *mean = blend(*mean, match, ALIGNMENT_ALPHA);
  }
}

bool alignment_is_as_written(const Alignment* alignment) {
  const float own = alignment->match[MOST_SHIFT];
  for (int i = 0; i < COUNT_OF(alignment->match); i++) {
    if (alignment->match[i] > own + SHIFT_MARGIN) return false;
  }
  return own > ALIGNED_MATCH;
}
