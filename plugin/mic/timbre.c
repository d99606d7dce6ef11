#include "mic/timbre.h"

#include "base/numbers.h"

static const float LEAST_ADDED = 0.03F;  // of what is there: under a ringing drum, less is unknown
static const float LEAST_SHARE = 3e-3F;  // of the whole: a fainter register is only noise

Timbre timbre_of(const Powers* powers) {
  Timbre timbre = {0};
  for (int band = 0; band < BANDS; band++) {
    timbre.power[band * REGISTERS / BANDS] += powers->band[band];
  }
  return timbre;
}

Timbre timbre_added(const Timbre* hops, int count) {
  Timbre added;
  for (int r = 0; r < REGISTERS; r++) {
    float most = 0;
    for (int i = 1; i < count; i++) most = fmaxf(most, hops[i].power[r]);
    added.power[r] = fmaxf(most - hops[0].power[r], LEAST_ADDED * most);
  }
  return added;
}

static float total(const Timbre* timbre) {
  float sum = 1e-12F;
  for (int r = 0; r < REGISTERS; r++) sum += timbre->power[r];
  return sum;
}

float timbre_db(const Timbre* timbre) { return 10 * log10f(total(timbre)); }

float timbre_apart_db(const Timbre* a, const Timbre* b) {
  const float whole_a = total(a), whole_b = total(b);
  float squares = 0;
  for (int r = 0; r < REGISTERS; r++) {
    squares += squaref(
        10 * log10f((a->power[r] / whole_a + LEAST_SHARE) / (b->power[r] / whole_b + LEAST_SHARE)));
  }
  return sqrtf(squares / REGISTERS);
}
