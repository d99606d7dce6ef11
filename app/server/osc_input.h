// Takes commands by OSC, through liblo. Any thread may use it.
#pragma once

#include <lo/lo.h>

#include "app/supervisor/supervisor.h"

/// Starts zeroed, but for the first four.
typedef struct {
  pthread_mutex_t lock;
  Supervisor* supervisor;
  bool is_on_lan;
  int awaited_port;  ///< that it is to listen on as soon as it can; or 0
  int port;
  lo_server_thread thread;
} OscInput;

/// Port 0 is none. Complains if it returns false, and then goes on as it was.
bool osc_input_listen(OscInput* input, int port);

/// Tries the awaited port. `problem` is left empty, unless that still cannot be had.
void osc_input_retry(OscInput* input, LoadError* problem);
