// How well a render predicted its input.
#pragma once

#include <stdio.h>

#include "engine/controls.h"
#include "midi/sequence.h"

/// What the status was while the input played. Starts zeroed.
typedef struct {
  float bpm, error_ms;    ///< the last
  size_t errors;          ///< how many timing errors it reported,
  double total_error_ms;  ///< and their sum, without signs
  bool was_too_quiet, was_loud_enough, was_clipping;
} StatusTotals;

void summary_add_status(StatusTotals* totals, const Status* status);
void summary_add_gain(StatusTotals* totals, MicLevel level);
void summary_print(FILE* file, const Sequence* input, const Sequence* output,
                   const Settings* settings, const StatusTotals* totals);

void summary_print_sound(FILE* file, float peak);

/// Says nothing if the microphone's level was right.
void summary_print_gain(FILE* file, const StatusTotals* totals);
