// Which drums will be hit at a coming place, judged from the groove by a small trained network.
// Real-time safe.
#pragma once

#include "groove/groove.h"

enum { FORECAST_INPUTS = 60, FORECAST_HIDDEN = 48 };

/// The question put to the network.
typedef struct {
  const Groove* groove;
  int beats_per_bar;
  float w;
  Place place;
  Place known;  ///< every stroke before this place has been heard
} ForecastQuery;

typedef struct {
  float chance;                   ///< 0 if the drum has not been heard near this slot
  Habit habit;                    ///< how it would be played
  float inputs[FORECAST_INPUTS];  ///< what the network saw; training reads these
} Forecast;

void forecast_place(const ForecastQuery* query, Forecast forecasts[DRUMS]);
