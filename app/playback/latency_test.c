#include "app/playback/latency_test.h"

#include <math.h>

#include "base/median.h"

enum { IGNORED_CLICKS = 4, FEWEST_HITS = 10 };  // a drummer takes a bar to join in
static const double AGREE_MS = 30;

void latency_test_begin(LatencyTest* test) {
  test->is_on = true;
  for (int click = 0; click < TEST_CLICKS; click++) test->late_ms[click] = NAN;
}

void latency_test_hear(LatencyTest* test, double time_s) {
  if (!test->is_on || time_s < 0 || time_s >= TEST_CLICKS * TEST_BEAT_S) return;
  const int click = (int)(time_s / TEST_BEAT_S);
  if (click < TEST_CLICKS && isnan(test->late_ms[click])) {
    test->late_ms[click] = (float)(1000 * (time_s - latency_test_click_s(click)));
  }
}

bool latency_test_result(const LatencyTest* test, double* late_ms, Error* error) {
  double heard_ms[TEST_CLICKS];
  int heard = 0;
  for (int click = IGNORED_CLICKS; click < TEST_CLICKS; click++) {
    if (!isnan(test->late_ms[click])) heard_ms[heard++] = test->late_ms[click];
  }
  if (heard < FEWEST_HITS) {
    return fail(error,
                "too few hits were heard: hit one drum with every click, or put the microphone by "
                "a speaker");
  }
  *late_ms = median_of(heard_ms, heard);
  int agreeing = 0;
  for (int i = 0; i < heard; i++) agreeing += fabs(heard_ms[i] - *late_ms) < AGREE_MS;
  return agreeing >= FEWEST_HITS ||
         fail(error,
              "the hits were too uneven to measure: play on the clicks, and nothing between them");
}
