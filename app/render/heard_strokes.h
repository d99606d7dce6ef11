// What the plugin has heard through its microphone, taken from what it tells its window.
#pragma once

#include "host-test/host.h"

typedef struct {
  Sequence strokes;  ///< as notes, each at the time when it was struck
  bool was_too_quiet, was_clipping;
} HeardStrokes;

/// Takes the last block's report, and asks for the next. Returns false if memory runs out.
bool heard_strokes_collect(HeardStrokes* heard, Host* host);
