#include "sound/rotations.h"

#include "base/numbers.h"

// These were chosen on the figures of `make bench-audio`.
enum { LOBE_BINS = 2 };                 // on either side of a partial, in a Hann window
static const float UNSTEADY = 0.1F;     // a peak that changes this much has its power as its weight
static const float MOST_WEIGHT = 1e4F;  // times that, for one that does not change at all
static const float LINK_BINS = 4;       // peaks this far apart are linked by the same weight
static const float ATTACK_RISE = 4;     // a peak's power beyond so many times what it was is new,
static const float ATTACK_WEIGHT = 5;   // and has this weight
static const float SILENCE = 1e-12F;    // keeps every weight from zero

static const float TURN = (float)(2 * M_PI);

// A peak has the bins from the valley below it to the valley above. Returns how many there are.
static int find_peaks(const float* power, int bins, Peak* peaks) {
  const int last = bins - 1;
  int count = 0;
  for (int bin = 0; bin <= last; bin++) {
    while (bin < last && power[bin + 1] >= power[bin]) bin++;
    const int top = bin;
    while (bin < last && power[bin + 1] < power[bin]) bin++;
    const bool is_the_next_ones = bin < last && bin > top && power[bin + 1] > power[bin - 1];
    peaks[count++] = (Peak){
        .bin = top, .last_bin = bin - is_the_next_ones, .height = sqrtf(power[top] + SILENCE)};
  }
  return count;
}

// The sums over a peak's own bins.
typedef struct {
  float power, last_power, power_before;
  Complex moved;
} Lobe;

static Lobe lobe_at(const SpectrumChange* change, int middle) {
  Lobe lobe = {.power = SILENCE};
  const int last = min_int(middle + LOBE_BINS, change->bins - 1);
  for (int bin = max_int(middle - LOBE_BINS, 0); bin <= last; bin++) {
    lobe.power += change->power[bin];
    lobe.last_power += change->last_power[bin];
    lobe.power_before += change->power_before ? change->power_before[bin] : change->power[bin];
    lobe.moved.re += change->moved[bin].re;
    lobe.moved.im += change->moved[bin].im;
  }
  return lobe;
}

static float length_of(Complex z) { return sqrtf(squaref(z.re) + squaref(z.im)); }

// All the bins of a steady partial keep their height, and move on by the same angle.
static float steadiness(Lobe lobe) {
  const float mean = (lobe.power + lobe.last_power) / 2;
  const float kept = length_of((Complex){lobe.moved.re / mean, lobe.moved.im / mean});
  const float changed = clampf(1 - kept, 0, 1) / UNSTEADY;
  return 1 / (changed * sqrtf(changed) + 1 / MOST_WEIGHT);
}

// The output moves on by a hop and the input by a step, so a partial must make up the difference.
static Complex missed_rotation(const SpectrumChange* change, int bin) {
  if (change->step == change->hop) return (Complex){1, 0};
  const double expected = (double)bin * change->step / (2 * (change->bins - 1));  // in turns
  const double measured = atan2f(change->moved[bin].im, change->moved[bin].re) / TURN;
  const double turns = expected + wrap(measured - expected, 1);
  const float angle = TURN * (float)wrap(turns * (change->hop - change->step) / change->step, 1);
  return (Complex){cosf(angle), sinf(angle)};
}

// What a peak would have by itself.
static void weigh(Peak* peak, const SpectrumChange* change, Complex last_rotation) {
  const Lobe lobe = lobe_at(change, peak->bin);
  const float old_share = clampf(ATTACK_RISE * (lobe.power_before + SILENCE) / lobe.power, 0, 1);
  const float held = squaref(peak->height) * old_share * steadiness(lobe);
  const float struck = squaref(peak->height) * (1 - old_share) * ATTACK_WEIGHT;
  const Complex onward = complex_times(last_rotation, missed_rotation(change, peak->bin));
  peak->weight = held + struck;
  peak->sum = (Complex){held * onward.re + struck, held * onward.im};
}

// This and pass_down() solve for the least squares of all the pulls, by Thomas's algorithm.
static void pass_up(Peak* below, Peak* peak) {
  below->link = below->height * peak->height * squaref(LINK_BINS / (float)(peak->bin - below->bin));
  const float share = below->link / (below->link + below->weight);
  peak->weight += share * below->weight;
  peak->sum.re += share * below->sum.re;
  peak->sum.im += share * below->sum.im;
}

static Complex pass_down(const Peak* peak, Complex above) {
  const float weight = peak->weight + peak->link;
  return (Complex){(peak->sum.re + peak->link * above.re) / weight,
                   (peak->sum.im + peak->link * above.im) / weight};
}

void rotations_update(Complex* rotations, const SpectrumChange* change, Peak* peaks) {
  const int count = find_peaks(change->power, change->bins, peaks);
  for (int i = 0; i < count; i++) weigh(&peaks[i], change, rotations[peaks[i].bin]);
  for (int i = 1; i < count; i++) pass_up(&peaks[i - 1], &peaks[i]);
  Complex mean = {0, 0};
  for (int i = count - 1; i >= 0; i--) {
    mean = pass_down(&peaks[i], mean);
    const float length = length_of(mean);
    const Complex rotation =
        length > SILENCE ? (Complex){mean.re / length, mean.im / length} : (Complex){1, 0};
    for (int bin = i ? peaks[i - 1].last_bin + 1 : 0; bin <= peaks[i].last_bin; bin++) {
      rotations[bin] = rotation;
    }
  }
}
