// The sounds that the player makes of its own. Each is made when it is first asked for.
#pragma once

#include "app/rig/take.h"

/// Starts zeroed.
typedef struct {
  TestSignal test_sound, drummer;
} Takes;

// Each returns NULL if memory runs out.

const TestSignal* takes_test_sound(Takes* takes, double rate_hz);
const TestSignal* takes_drummer(Takes* takes, double rate_hz);

void takes_free(Takes* takes);
