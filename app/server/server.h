// `forebeat app`: the app behind HTTP and OSC, in one event loop.
#pragma once

#include "app/api/app.h"

typedef struct {
  AppOptions app;
  int port;  ///< 0 for any that is free
  bool is_on_lan, opens_browser, plays_demo;
} ServerOptions;

/// Runs until it is interrupted.
bool server_run(const ServerOptions* options, Error* error);
