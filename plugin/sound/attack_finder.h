// Finds the sudden rises in a sound, which stretching would blur. Real-time safe.
#pragma once

enum { ATTACK_BANDS = 3, RECENT_SLICES = 12 };

typedef struct {
  int slice_frames, filled;
  float bass_alpha, middle_alpha;             ///< of the filters that part the bands,
  float bass, middle;                         ///< and what those let through
  float energy[ATTACK_BANDS];                 ///< of the slice so far
  float recent[ATTACK_BANDS][RECENT_SLICES];  ///< of the slices before, the newest first
} AttackFinder;

typedef struct {
  int ago;         ///< how many frames before the end of those heard
  float strength;  ///< 0 if there was none
} Rise;

AttackFinder attack_finder_make(double rate_hz);

/// Gives the strongest rise in the frames, or just before them.
Rise attack_finder_hear(AttackFinder* finder, const float* samples, int frames);
