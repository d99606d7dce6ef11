// Plays a file through the plugin offline, writes what comes out, and prints a summary.
#pragma once

#include "app/render/mic_file.h"
#include "host-test/host.h"

typedef struct {
  const char* input_path;
  const Sequence* input;  ///< if `mic` is open, it is empty but for its length
  MicFile* mic;
  double tail_s;
  uint32_t block;
  const char *output, *events, *audio, *save_state;  ///< paths; or NULL
} RenderJob;

/// Complains if it returns false, and any old output files then stay.
bool render(Host* host, const RenderJob* job);
