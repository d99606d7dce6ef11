// Makes an instance as the command line asks for it.
#pragma once

#include "app/cli/options.h"

/// Complains if it returns NULL.
Host* set_up_host(const Options* options, const Bundle* bundle, double rate_hz, bool freewheel);
