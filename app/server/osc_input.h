// Takes commands by OSC, through liblo. Any thread may use it.
#pragma once

#include <lo/lo.h>

#include "app/server/supervisor.h"

/// Starts zeroed, but for the first three.
typedef struct {
  pthread_mutex_t lock;
  Supervisor* supervisor;
  bool is_on_lan;
  int port;
  lo_server_thread thread;
} OscInput;

/// Port 0 is none. Complains if it returns false, and then goes on as it was.
bool osc_input_listen(OscInput* input, int port);
