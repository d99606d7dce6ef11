#include "mic/onset_detector.h"

#include <stdlib.h>

#include "base/memory.h"
#include "mic/kit_presence.h"
#include "mic/level_meter.h"
#include "mic/peak_picker.h"

struct OnsetDetector {
  Spectrum* spectrum;
  LevelMeter meter;
  ContrastMemory contrast;
  DetectorNetwork network;
  PeakPicker picker;
  KitPresence presence;
};

// It wakes with the memory that it fell asleep with, so it begins with one of silence.
static void hear_silence(OnsetDetector* detector) {
  Contrasts contrasts;
  contrast_measure(&detector->contrast, &(Powers){0}, &contrasts);
  for (int hop = 0; hop < DETECTOR_MEMORY; hop++) {
    detector_network_run(&detector->network, &contrasts);
  }
}

OnsetDetector* onset_detector_new(double rate_hz, float least_certainty) {
  OnsetDetector* detector = memory_resident(sizeof *detector);
  if (!detector) return NULL;
  detector->spectrum = spectrum_new(rate_hz);
  if (!detector->spectrum) {
    onset_detector_free(detector);
    return NULL;
  }
  contrast_init(&detector->contrast);
  peak_picker_init(&detector->picker, spectrum_hop_s(detector->spectrum), least_certainty);
  hear_silence(detector);
  return detector;
}

void onset_detector_free(OnsetDetector* detector) {
  if (detector) spectrum_free(detector->spectrum);
  free(detector);
}

uint32_t onset_detector_room(const OnsetDetector* detector) {
  return spectrum_room(detector->spectrum);
}

void onset_detector_feed(OnsetDetector* detector, const float* samples, uint32_t frames) {
  spectrum_feed(detector->spectrum, samples, frames);
}

bool onset_detector_hop(OnsetDetector* detector, double now_s, Attack* attack) {
  Powers powers;
  Contrasts contrasts;
  spectrum_take(detector->spectrum, &powers);
  contrast_measure(&detector->contrast, &powers, &contrasts);
  level_meter_hear(&detector->meter, &powers);
  const Timbre timbre = timbre_of(&powers);
  kit_presence_hear(&detector->presence, &timbre);
  if (level_meter_read(&detector->meter).state == MIC_SILENT) return false;
  const Detection detection = detector_network_run(&detector->network, &contrasts);
  if (!peak_picker_hear(&detector->picker, detection, timbre, now_s, attack)) return false;
  kit_presence_judge(&detector->presence, attack);
  if (attack->resemblance == LIKE_A_KIT) level_meter_note_attack(&detector->meter);
  return true;
}

MicLevel onset_detector_level(const OnsetDetector* detector) {
  return level_meter_read(&detector->meter);
}
