// `forebeat app`.
#pragma once

#include "app/supervisor/settings.h"

typedef struct {
  const char* list;  ///< or NULL for the last
  int port;          ///< 0 for any that is free
  bool is_on_lan, opens_browser, plays_demo;
  PlayerClient client;   ///< but for its lock
  const char* built_in;  ///< as for a Library
  Say say;
  /// Puts the command line on top of what is remembered. Complains if it returns false.
  bool (*adjust)(const void* context, AppSettings* memory);
  const void* context;
} AppOptions;

/// Runs until it is interrupted. Complains if it returns false.
bool app_run(const AppOptions* options);
