#include "app/content/timecode.h"

#include <math.h>

// A frame has 80 bits, at from 24 to 30 frames a second. A 0 is one run, and a 1 is two.
static const float SHORTEST_BIT_S = 1.0F / (80 * 30), LONGEST_BIT_S = 1.0F / (80 * 23.9F);
static const float SLACK = 0.12F;
static const float FAINTEST = 0.004F;  // noise between takes is no change of sign
static const double LEAST_FITTING_SHARE = 0.97, LEAST_CHANGING_SHARE = 0.04;
enum { FEWEST_RUNS = 2000, MOST_RUNS = 200000 };  // about one second, and a minute

static void end_run(TimecodeFinder* finder) {
  const float shortest = (1 - SLACK) * SHORTEST_BIT_S * (float)finder->rate_hz;
  const float longest = (1 + SLACK) * LONGEST_BIT_S * (float)finder->rate_hz;
  const float run = (float)finder->run;
  const bool is_long = run > (longest / 2 + shortest) / 2;
  finder->runs++;
  finder->fitting += is_long ? run > shortest - 1 && run < longest + 1
                             : run > shortest / 2 - 1 && run < longest / 2 + 1;
  finder->changes += is_long != finder->was_long;
  finder->was_long = is_long;
  finder->is_high = !finder->is_high;
  finder->run = 0;
}

void timecode_feed(TimecodeFinder* finder, const float* samples, int frames, int stride) {
  for (int i = 0; i < frames && finder->runs < MOST_RUNS; i++, samples += stride) {
    finder->run += finder->run < finder->rate_hz;
    if (finder->is_high ? *samples < -FAINTEST : *samples > FAINTEST) end_run(finder);
  }
}

// A tone between the two periods changes at nearly every run, or at none.
bool timecode_is_found(const TimecodeFinder* finder) {
  const double changing = (double)finder->changes / fmax(finder->runs, 1);
  return finder->runs >= FEWEST_RUNS && finder->fitting >= LEAST_FITTING_SHARE * finder->runs &&
         changing >= LEAST_CHANGING_SHARE && changing < 0.5;
}
