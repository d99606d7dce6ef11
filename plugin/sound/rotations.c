#include "sound/rotations.h"

#include "base/numbers.h"
#include "base/vector_angles.h"

// These were chosen on the figures of `make bench-audio`.
enum { LOBE_BINS = 2 };                 // on either side of a partial, in a Hann window
static const float UNSTEADY = 0.1F;     // a peak that changes this much has its power as its weight
static const float MOST_WEIGHT = 1e4F;  // times that, for one that does not change at all
static const float WAVERING_ALPHA = 0.3F;  // a bin's wavering is a mean over a few hops,
static const float WAVERING_CHANGE = 10;   // and its square counts as so much change
static const float LINK_BINS = 4;          // peaks this far apart are linked by the same weight
static const float ATTACK_RISE = 4;    // a peak's power beyond so many times what it was is new,
static const float ATTACK_WEIGHT = 5;  // and has this weight
static const float SILENCE = 1e-12F;   // keeps every weight from zero

// A peak has the bins from the valley below it to the valley above. Returns how many there are.
// In noise a branch would be mistaken at every turn, so this has none.
static int find_peaks(const float* power, int bins, Peak* peaks) {
  int count = 0;
  int top = 0;
  bool has_risen = true;
  for (int bin = 0; bin + 1 < bins; bin++) {
    const bool rises = power[bin + 1] >= power[bin];
    top += (bin - top) * has_risen;
    peaks[count].bin = top;
    peaks[count].last_bin = bin;
    count += rises & !has_risen;
    has_risen = rises;
  }
  peaks[count].bin = has_risen ? bins - 1 : top;
  peaks[count].last_bin = bins - 1;
  for (Peak* peak = peaks; peak < peaks + count; peak++) {  // a valley goes with its higher side
    peak->last_bin -= power[peak->last_bin + 1] > power[peak->last_bin - 1];
  }
  return count + 1;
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
    lobe.power_before += change->power_before[bin];
    lobe.moved.re += change->moved[bin].re;
    lobe.moved.im += change->moved[bin].im;
  }
  return lobe;
}

static float length_of(Complex z) { return sqrtf(squaref(z.re) + squaref(z.im)); }

// All the bins of a steady partial keep their height, and move on by the same angle. In a low chord
// some of them are the next partial's too, but its top bin still shows it by not wavering.
static float steadiness(Lobe lobe, float wavering) {
  const float mean = (lobe.power + lobe.last_power) / 2;
  const float kept = length_of((Complex){lobe.moved.re / mean, lobe.moved.im / mean});
  const float changed = clampf(1 - kept, 0, WAVERING_CHANGE * squaref(wavering)) / UNSTEADY;
  return 1 / (changed * sqrtf(changed) + 1 / MOST_WEIGHT);
}

// The output moves on by a hop and the input by a step, so a partial must make up the difference.
// This gives that rotation to up to LANES peaks at once.
static void make_up(Peak* peaks, int count, const SpectrumChange* change) {
  Vector bins = {0};
  Vector re = {0};
  Vector im = {0};
  for (int i = 0; i < count; i++) {
    bins[i] = (float)peaks[i].bin;
    re[i] = change->moved[peaks[i].bin].re;
    im[i] = change->moved[peaks[i].bin].im;
  }
  const float step = (float)change->step;
  const Vector expected = bins * (step / (float)(2 * (change->bins - 1)));
  const Vector turns = expected + vector_within_turn(vector_angle(re, im) - expected);
  const Vector missed = turns * (((float)change->hop - step) / step);
  re = vector_sine(missed + 0.25F);
  im = vector_sine(missed);
  for (int i = 0; i < count; i++) peaks[i].rotation = (Complex){re[i], im[i]};
}

// What a peak would have by itself.
static void weigh(Peak* peak, const SpectrumChange* change, Rotations last) {
  peak->height = sqrtf(change->power[peak->bin] + SILENCE);
  peak->link = 0;
  const Lobe lobe = lobe_at(change, peak->bin);
  const float old_share = clampf(ATTACK_RISE * (lobe.power_before + SILENCE) / lobe.power, 0, 1);
  const float held = squaref(peak->height) * old_share * steadiness(lobe, last.wavering[peak->bin]);
  const float struck = squaref(peak->height) * (1 - old_share) * ATTACK_WEIGHT;
  const Complex onward = complex_times(last.of[peak->bin], peak->rotation);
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

static void note_wavering(float* wavering, const SpectrumChange* change) {
  const int bins = change->bins;
  for (int bin = 0; bin < bins; bin++) {
    const float now = change->power[bin];
    const float last = change->last_power[bin];
    const float changed = (fabsf(now - last) + SILENCE) / (now + last + SILENCE);
    wavering[bin] = blend(wavering[bin], changed + SILENCE, WAVERING_ALPHA);
  }
}

void rotations_update(Rotations rotations, const SpectrumChange* change) {
  Peak* peaks = rotations.peaks;
  note_wavering(rotations.wavering, change);
  const int count = find_peaks(change->power, change->bins, peaks);
  for (int i = 0; i < count; i += LANES) make_up(&peaks[i], min_int(LANES, count - i), change);
  for (int i = 0; i < count; i++) weigh(&peaks[i], change, rotations);
  for (int i = 1; i < count; i++) pass_up(&peaks[i - 1], &peaks[i]);
  Complex mean = {0, 0};
  for (int i = count - 1; i >= 0; i--) {
    mean = pass_down(&peaks[i], mean);
    const float length = length_of(mean);
    peaks[i].rotation =
        length > SILENCE ? (Complex){mean.re / length, mean.im / length} : (Complex){1, 0};
  }
  for (int bin = 0; bin < change->bins; bin++) {
    rotations.of[bin] = peaks->rotation;
    peaks += bin == peaks->last_bin;
  }
}
