// What was learned from real drummers. tools/train writes the files that define these.
#pragma once

#include "groove/forecast.h"

extern const float FORECAST_INPUT[FORECAST_INPUTS][FORECAST_HIDDEN];
extern const float FORECAST_OUTPUT[FORECAST_HIDDEN];
extern const float FORECAST_OUTPUT_BIAS[1];
