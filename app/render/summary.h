// How well a render predicted its input.
#pragma once

#include <stdio.h>

#include "app/render/heard_strokes.h"
#include "engine/settings.h"

/// What the plugin's outputs said while the input played. Starts zeroed.
typedef struct {
  Status last;
  size_t errors;          ///< how many timing errors it reported,
  double total_error_ms;  ///< and their sum, without signs
} StatusTotals;

void summary_add_status(StatusTotals* totals, Status status);
void summary_print(FILE* file, const Sequence* input, const Sequence* output,
                   const Settings* settings, const StatusTotals* totals);

void summary_print_sound(FILE* file, float peak);

/// Says nothing if the microphone's level was right.
void summary_print_gain(FILE* file, const HeardStrokes* heard);
