// The tempi that are worth trying on some music: those at which its chances of a beat repeat most.
#pragma once

#include "app/analysis/beat_network.h"

enum { SLOWEST_BPM_FOUND = 42, FASTEST_BPM_FOUND = 220, MOST_PERIODS_TRIED = 5 };

/// Returns how many there are.
int likely_periods(const Frames* chances, double periods_s[MOST_PERIODS_TRIED]);
