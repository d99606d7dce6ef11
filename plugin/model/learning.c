#include "model/learning.h"

double early_correction(double w, double phi) { return w * (1 - phi) / phi; }

double late_decay(double w, double late_s) { return 1 / (1 / w + late_s); }

double learned_weight(double w, double delta_w, double alpha, Mean mean) {
  if (mean == MEAN_ARITHMETIC) return 1 / ((1 - alpha) / w + alpha / (w + delta_w));  // 15
  return w + alpha * delta_w;                                                         // 10
}

double falling_alpha(unsigned i) { return 1.0 / i; }
