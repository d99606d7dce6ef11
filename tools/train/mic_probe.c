// Gives train_mic.py the detector's inputs, just as the plugin works them out.
#include "mic/contrast.h"

/// Fills a row for each hop. Returns the number filled, which is 0 if memory runs out.
int probe_contrasts(const float* samples, int hops, double rate_hz, Contrasts* rows);

int probe_contrasts(const float* samples, int hops, double rate_hz, Contrasts* rows) {
  Spectrum* spectrum = spectrum_new(rate_hz);
  if (!spectrum) return 0;
  ContrastMemory memory;
  contrast_init(&memory);
  const uint32_t hop = spectrum_room(spectrum);
  for (int i = 0; i < hops; i++, samples += hop) {
    Powers powers;
    spectrum_feed(spectrum, samples, hop);
    spectrum_take(spectrum, &powers);
    contrast_measure(&memory, &powers, &rows[i]);
  }
  spectrum_free(spectrum);
  return hops;
}
