// Gives train_beats.py the beat network's inputs, just as the program works them out.
#include <string.h>

#include "app/analysis/beat_features.h"

/// Fills the first `frames` rows. Returns false if memory runs out, or the sound is too short.
bool probe_beat_features(const float* samples, int count, float* rows, int frames);

bool probe_beat_features(const float* samples, int count, float* rows, int frames) {
  Spectrogram* spectrogram = spectrogram_new();
  Spectra spectra;
  Frames features = {0};
  const bool made = spectrogram_feed(spectrogram, samples, count) &&
                    spectrogram_finish(spectrogram, &spectra) &&
                    beat_features(&spectra, &features) && features.count >= frames;
  if (made) memcpy(rows, features.values, (size_t)frames * BEAT_FEATURES * sizeof *rows);
  frames_free(&features);
  spectrogram_free(spectrogram);
  return made;
}
