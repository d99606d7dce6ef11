// Runs the plugin as fast as it goes.
#pragma once

#include "host-test/host.h"

/// Returns false to end the run.
typedef bool (*BlockHook)(void* context, Host* host, uint32_t frames);

typedef struct {
  Host* host;
  uint32_t block;
  const Sequence* input;
  size_t next;  ///< of the input's events
  Sequence output;
  BlockHook before, after;  ///< to fill the microphone's port, and to read the others; or NULL
  void* context;
  bool skips_work;  ///< leaves what the plugin asks for waiting, as a slow disk would
} Offline;

/// Each returns false if a hook has, or memory has run out.
bool offline_block(Offline* offline, uint32_t frames);
bool offline_run_until(Offline* offline, double time_s);
bool offline_silence(Offline* offline);
