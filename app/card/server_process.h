// The process that keeps a jackd running for the app, on the right card.
#pragma once

#include <stdbool.h>

#include "base/error.h"

/// Runs until the app goes, or no jackd can be started. `words` is its command line from
/// SERVER_COMMAND on.
bool server_process_run(char** words, Error* error);
