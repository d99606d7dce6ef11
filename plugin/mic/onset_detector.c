#include "mic/onset_detector.h"

#include <stdlib.h>

#include "base/memory.h"
#include "mic/level_meter.h"
#include "mic/peak_picker.h"

struct Ear {
  Spectrum* spectrum;
  Gauge gauge;
  ContrastMemory contrast;
  Detector detector;
  Picker picker;
};

// It wakes with the memory that it fell asleep with, so it begins with one of silence.
static void hear_silence(Ear* ear) {
  Contrasts contrasts;
  contrast_measure(&ear->contrast, &(Powers){0}, &contrasts);
  for (int hop = 0; hop < DETECTOR_MEMORY; hop++) detector_hear(&ear->detector, &contrasts);
}

Ear* ear_new(double rate_hz, float least_certainty) {
  Ear* ear = memory_resident(sizeof *ear);
  if (!ear) return NULL;
  ear->spectrum = spectrum_new(rate_hz);
  if (!ear->spectrum) {
    ear_free(ear);
    return NULL;
  }
  contrast_init(&ear->contrast);
  picker_init(&ear->picker, spectrum_hop_s(ear->spectrum), least_certainty);
  hear_silence(ear);
  return ear;
}

void ear_free(Ear* ear) {
  if (ear) spectrum_free(ear->spectrum);
  free(ear);
}

uint32_t ear_room(const Ear* ear) { return spectrum_room(ear->spectrum); }

void ear_feed(Ear* ear, const float* samples, uint32_t frames) {
  spectrum_feed(ear->spectrum, samples, frames);
}

bool ear_hop(Ear* ear, double now_s, Attack* attack) {
  Powers powers;
  Contrasts contrasts;
  spectrum_take(ear->spectrum, &powers);
  contrast_measure(&ear->contrast, &powers, &contrasts);
  gauge_hear(&ear->gauge, &powers);
  if (gauge_level(&ear->gauge).state == MIC_SILENT) return false;
  const Detection detection = detector_hear(&ear->detector, &contrasts);
  if (!picker_hear(&ear->picker, detection, timbre_of(&powers), now_s, attack)) return false;
  gauge_note_attack(&ear->gauge);
  return true;
}

MicLevel ear_level(const Ear* ear) { return gauge_level(&ear->gauge); }
