#include "app/analysis/likely_tempi.h"

#include "base/numbers.h"

enum {
  SHORTEST_LAG = 60 * FRAMES_A_SECOND / FASTEST_BPM_FOUND,
  LONGEST_LAG = 60 * FRAMES_A_SECOND / SLOWEST_BPM_FOUND,
  SONG_PARTS = 4,
};

// Two tempi in one song. Nearer ones are tracked from either, and further ones are half and double.
static const double LEAST_JUMP = 1.2, LARGEST_JUMP = 1.85;

// How much the chance of a beat repeats at each lag where that peaks, in a run of frames.
static void find_repeats(const Frames* chances, int first, int end, double peaks[LONGEST_LAG + 1]) {
  double sums[LONGEST_LAG + 2] = {0};
  for (int lag = SHORTEST_LAG - 1; lag <= LONGEST_LAG + 1; lag++) {
    for (int frame = first + lag; frame < end; frame++) {
      sums[lag] +=
          frames_row(chances, frame)[BEAT_CHANCE] * frames_row(chances, frame - lag)[BEAT_CHANCE];
    }
  }
  for (int lag = 0; lag <= LONGEST_LAG; lag++) {
    const bool peaks_here =
        lag >= SHORTEST_LAG && sums[lag] > sums[lag - 1] && sums[lag] >= sums[lag + 1];
    peaks[lag] = peaks_here ? sums[lag] : 0;
  }
}

// Is 0 if there is none.
static int highest(const double peaks[LONGEST_LAG + 1]) {
  int best = 0;
  for (int lag = SHORTEST_LAG; lag <= LONGEST_LAG; lag++) {
    best = peaks[lag] > peaks[best] ? lag : best;
  }
  return best;
}

// Where parts of a song have tempi too far apart for either to reach the other, this lies between
// them. Or else it is 0.
static double middle_lag(const Frames* chances) {
  double shortest = INFINITY;
  double longest = 0;
  for (int part = 0; part < SONG_PARTS; part++) {
    double peaks[LONGEST_LAG + 1];
    find_repeats(chances, part * chances->count / SONG_PARTS,
                 (part + 1) * chances->count / SONG_PARTS, peaks);
    for (int lag = SHORTEST_LAG; lag <= LONGEST_LAG; lag++) {
      peaks[lag] /= sqrt(lag);  // or two beats do as well
    }
    const int lag = highest(peaks);
    if (lag) shortest = fmin(shortest, lag), longest = fmax(longest, lag);
  }
  const double ratio = longest / shortest;
  return ratio > LEAST_JUMP && ratio < LARGEST_JUMP ? sqrt(shortest * longest) : 0;
}

int likely_periods(const Frames* chances, double periods_s[MOST_PERIODS_TRIED]) {
  double peaks[LONGEST_LAG + 1];
  find_repeats(chances, 0, chances->count, peaks);
  int count = 0;
  while (count < MOST_PERIODS_TRIED - 1 && highest(peaks)) {
    const int lag = highest(peaks);
    periods_s[count++] = (double)lag / FRAMES_A_SECOND;
    peaks[lag] = 0;
  }
  periods_s[count] = middle_lag(chances) / FRAMES_A_SECOND;
  return count + (periods_s[count] > 0);
}
