// Takes commands by OSC, through liblo, and gives them to the API. It runs in the event loop.
#pragma once

#include <lo/lo.h>

#include "app/api/parts.h"

/// Starts zeroed, but for the first three.
typedef struct {
  App* app;
  bool is_on_lan;
  int awaited_port;  ///< that it is to listen on as soon as it can; or 0
  int port;
  lo_server server;
} OscInput;

/// Port 0 is none. After a failure it goes on as it was.
bool osc_input_listen(OscInput* input, int port, Error* error);

/// Tries the awaited port. `problem` is left empty, unless that still cannot be had.
void osc_input_retry(OscInput* input, Error* problem);

/// Obeys what has come in.
void osc_input_update(const OscInput* input);
