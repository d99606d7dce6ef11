// The audio outputs, and the buses that feed them. docs/outputs.md has them as a user sees them.
#pragma once

#include <stdbool.h>

enum { MOST_OUTPUTS = 8 };

/// The values of the `outputs` port.
typedef enum { OUTPUTS_STEREO, OUTPUTS_SPLIT, OUTPUTS_4, OUTPUTS_6, OUTPUTS_8 } Outputs;

static inline int outputs_count(Outputs outputs) {
  return outputs == OUTPUTS_STEREO ? 2 : 2 * (int)outputs;
}

/// The nearest choice that needs no more than so many outputs.
static inline Outputs outputs_within(Outputs outputs, int count) {
  if (outputs_count(outputs) <= count) return outputs;
  return count < outputs_count(OUTPUTS_4) ? OUTPUTS_STEREO : (Outputs)(count / 2);
}

static inline bool outputs_have_ears(Outputs outputs) { return outputs != OUTPUTS_STEREO; }

/// Stems that go to the same place are mixed into one bus. A stem on a
/// single output is kept apart from those on its pair, since it joins the hall in the middle.
typedef enum { BUS_HALL, BUS_EARS, BUS_5_6, BUS_7_8, BUS_5, BUS_6, BUS_7, BUS_8, BUSES } Bus;

static inline int bus_width(Bus bus) { return bus < BUS_5 ? 2 : 1; }

/// Its first output of the eight, from 0.
static inline int bus_output(Bus bus) { return bus < BUS_5 ? 2 * (int)bus : (int)bus; }
