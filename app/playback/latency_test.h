// Measures the latency that the devices do not state. Clicks go out, and a drummer plays along with
// them, or a microphone hears them.
#pragma once

#include "base/error.h"

enum { TEST_CLICKS = 20 };
#define TEST_BEAT_S 0.6
#define TEST_LENGTH_S ((TEST_CLICKS + 1) * TEST_BEAT_S)

/// Starts zeroed.
typedef struct {
  bool is_on;
  unsigned ended;              ///< counts the tests
  float late_ms[TEST_CLICKS];  ///< of each click's first hit; NAN for none
} LatencyTest;

/// Times are from its start.
static inline double latency_test_click_s(int click) { return (click + 0.5) * TEST_BEAT_S; }

// These two are real-time safe.
void latency_test_begin(LatencyTest* test);
void latency_test_hear(LatencyTest* test, double time_s);

/// Gives how late the hits were. Fails unless enough of them agree.
bool latency_test_result(const LatencyTest* test, double* late_ms, Error* error);
