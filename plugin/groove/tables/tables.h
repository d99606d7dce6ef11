// What was learned from real drummers. tools/train writes the files that define these.
#pragma once

#include "groove/forecast.h"
#include "groove/phrasing.h"

extern const float PHRASE_BEAT[PHRASE_INPUTS][PHRASE_FEATURES];
extern const float PHRASE_WINDOW[PHRASE_BEATS][PHRASE_FEATURES][PHRASE_HIDDEN];
extern const float PHRASE_SETTING[PHRASE_CONTEXT][PHRASE_HIDDEN];
extern const float PHRASE_OUTPUT[PHRASE_HIDDEN][MOST_BEATS];

extern const float FORECAST_INPUT[FORECAST_INPUTS][FORECAST_HIDDEN];
extern const float FORECAST_OUTPUT[FORECAST_HIDDEN];
extern const float FORECAST_OUTPUT_BIAS[1];
