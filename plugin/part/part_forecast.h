// Lets the part have its say on which drums will be hit. It knows what the groove cannot: a
// section's first bar, a stop, and the return from one. Real-time safe.
#pragma once

#include "groove/forecast.h"
#include "part/part_follower.h"

/// Amends the groove's forecasts for a place in the song.
void part_forecast(const PartFollower* listener, const Chart* chart, Place place,
                   Forecast forecasts[DRUMS]);
