// Why OSC is not arriving.
#pragma once

typedef enum { OSC_FINE, OSC_UNKNOWN_HOST, OSC_NO_RECEIVER, OSC_UNREACHABLE } OscProblem;

static inline const char* osc_problem_text(OscProblem problem) {
  switch (problem) {
    case OSC_UNKNOWN_HOST:
      return "the host name is unknown";
    case OSC_NO_RECEIVER:
      return "nothing is listening there";
    case OSC_UNREACHABLE:
      return "it cannot be reached";
    default:
      return "";
  }
}
