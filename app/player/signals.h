// The sounds that the player makes of its own. Each is made when it is first asked for.
#pragma once

#include "app/playback/test_signal.h"

/// Starts zeroed.
typedef struct {
  TestSignal test_sound, drummer, clicks;
} Signals;

// Each returns NULL if memory runs out.

const TestSignal* signals_test_sound(Signals* signals, double rate_hz);
const TestSignal* signals_drummer(Signals* signals, double rate_hz);
const TestSignal* signals_clicks(Signals* signals, double rate_hz);

void signals_free(Signals* signals);
