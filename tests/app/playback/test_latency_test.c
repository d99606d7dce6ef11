#include "../../support/check.h"
#include "app/playback/latency_test.h"

// Each click gets a hit, so late and by turns that much earlier and later.
static bool measures(int first_click, double late_s, double spread_s, double* late_ms) {
  LatencyTest test = {0};
  latency_test_begin(&test);
  for (int click = first_click; click < TEST_CLICKS; click++) {
    const double time_s = latency_test_click_s(click) + late_s + (click % 3 - 1) * spread_s;
    latency_test_hear(&test, time_s);
    latency_test_hear(&test, time_s + 0.04);  // an echo
  }
  return latency_test_result(&test, late_ms, &(Error){0});
}

TEST(the_latency_is_how_late_most_hits_are_if_enough_of_them_agree) {
  double late_ms = 0;
  CHECK(measures(6, 0.18, 0.01, &late_ms));
  CHECK_NEAR(late_ms, 180, 0.01);
  CHECK(measures(0, -0.02, 0.01, &late_ms));
  CHECK_NEAR(late_ms, -20, 0.01);
  CHECK(!measures(12, 0.05, 0, &late_ms));
  CHECK(!measures(0, 0.05, 0.08, &late_ms));
}
