// Runs the plugin as fast as it goes.
#pragma once

#include "host.h"

typedef struct {
  Host* host;
  uint32_t block;
  const Sequence* input;
  size_t next;  ///< of the input's events
  Sequence output;
  void (*hear)(void* context, const Host* host,
               uint32_t frames);  ///< after each block; may be NULL
  void* context;
} Offline;

/// Each returns false if memory runs out.
bool offline_block(Offline* offline, uint32_t frames);
bool offline_run_until(Offline* offline, double time_s);
bool offline_silence(Offline* offline);
