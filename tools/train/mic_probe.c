// Gives training the detector's inputs and its attacks, just as the plugin works them out.
#include "mic/contrast.h"
#include "mic/onset_detector.h"

/// Fills rows of seconds, note and velocity. Returns the number filled, or -1 if memory runs out.
int probe_attacks(const float* samples, int frames, double rate_hz, double (*rows)[3], int room);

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

int probe_attacks(const float* samples, int frames, double rate_hz, double (*rows)[3], int room) {
  OnsetDetector* detector = onset_detector_new(rate_hz, DRUMMERS_STROKE);
  if (!detector) return -1;
  const int hop = (int)onset_detector_room(detector);
  int filled = 0;
  for (int fed = 0; fed + hop <= frames; fed += hop) {
    Attack attack = {0};
    onset_detector_feed(detector, samples + fed, (uint32_t)hop);
    onset_detector_hop(detector, (fed + hop) / rate_hz, &attack);
    for (int i = 0; i < attack.count && filled < room; i++, filled++) {
      rows[filled][0] = attack.time_s;
      rows[filled][1] = attack.drums[i].note;
      rows[filled][2] = attack.drums[i].velocity;
    }
  }
  onset_detector_free(detector);
  return filled;
}
