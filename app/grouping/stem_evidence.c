#include "app/grouping/stem_evidence.h"

#include "base/numbers.h"

static const double SAME_LENGTH_S = 0.06;  // an MP3 is padded to whole frames

// Songs at different tempi agree about equally at every shift, so each of these is how much better
// than at the usual shift attacks must agree.
static const double TOGETHER = 1.8;    // as they are
static const double SAME_TEMPO = 2.2;  // at their best shift, as those of off-beat chords do
static const double CLEAR_TEMPO = 3;   // with themselves, a beat or so later
static const float LEAST_COINCIDENCE = 0.25F;  // as a correlation
enum { SHIFTS = 50, SHORTEST_BEAT_STEPS = 10, FEWEST_ATTACKS = 8 };

typedef struct {
  double first, best;
} Agreement;

static Agreement agreement(const TrackSound* a, const TrackSound* b, int first_shift) {
  double sums[SHIFTS];
  double mean = 1e-9;
  double best = 0;
  for (int i = 0; i < SHIFTS; i++) {
    const int shift = first_shift + i;
    float sum = 0;
    for (int step = shift; step < min_int(a->step_count, b->step_count + shift); step++) {
      sum += a->attacks[step] * b->attacks[step - shift];
    }
    sums[i] = sum;
    mean += sums[i] / SHIFTS;
    best = fmax(best, sum);
  }
  return (Agreement){sums[0] / mean, best / mean};
}

bool lengths_agree(double a_s, double b_s) { return fabs(a_s - b_s) < SAME_LENGTH_S; }

bool attacks_agree(const TrackSound* a, const TrackSound* b) {
  return agreement(a, b, 0).first > TOGETHER;
}

// Tempi in a simple ratio share some beats, which is enough to seem together.
bool attacks_coincide(const TrackSound* a, const TrackSound* b) {
  float both = 0;
  float squares[2] = {0, 0};
  for (int step = 0; step < min_int(a->step_count, b->step_count); step++) {
    both += a->attacks[step] * b->attacks[step];
    squares[0] += squaref(a->attacks[step]);
    squares[1] += squaref(b->attacks[step]);
  }
  return both > LEAST_COINCIDENCE * sqrtf(squares[0] * squares[1]) && attacks_agree(a, b);
}

// A few attacks agree with themselves at some shift by chance.
bool has_clear_tempo(const TrackSound* sound) {
  double sum = 0;
  double squares = 1e-9;
  for (int step = 0; step < sound->step_count; step++) {
    sum += sound->attacks[step];
    squares += squaref(sound->attacks[step]);
  }
  return sum * sum / squares > 2 * FEWEST_ATTACKS &&
         agreement(sound, sound, SHORTEST_BEAT_STEPS).best > CLEAR_TEMPO;
}

bool tempi_conflict(const TrackSound* a, const TrackSound* b) {
  return has_clear_tempo(a) && has_clear_tempo(b) && agreement(a, b, 0).best < SAME_TEMPO;
}

double wave_correlation(const TrackSound* a, const TrackSound* b) {
  int64_t both = 0;
  int64_t squares[2] = {1, 1};
  for (int i = 0; i < min_int(a->sample_count, b->sample_count); i++) {
    both += (int64_t)a->samples[i] * b->samples[i];
    squares[0] += (int64_t)a->samples[i] * a->samples[i];
    squares[1] += (int64_t)b->samples[i] * b->samples[i];
  }
  return (double)both / sqrt((double)squares[0] * (double)squares[1]);
}

double shared_power(const TrackSound* a, const TrackSound* b) {
  return pow(wave_correlation(a, b), 2);
}
