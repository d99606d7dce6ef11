// Plays a file through a processor as fast as it goes, writes what comes out, and prints a summary.
#pragma once

#include "app/playback/playback.h"
#include "app/render/mic_file.h"

typedef struct {
  const char* input_path;
  const Sequence* input;  ///< if `mic` is open, it is empty but for its length
  MicFile* mic;
  double tail_s;
  uint32_t block;
  const char *output, *events, *audio;  ///< paths; or NULL

  /// Is called as the tail ends, before the processor is silenced. May be NULL.
  bool (*save)(const void* context, Processor* processor, Error* error);
  const void* context;
} RenderJob;

/// After a failure, any old output files stay.
bool render(Playback* playback, const RenderJob* job, Error* error);
