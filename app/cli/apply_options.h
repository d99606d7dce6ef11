// Makes an instance as the command line asks for it.
#pragma once

#include "app/cli/options.h"

/// Complains if it returns false.
bool host_apply_options(Host* host, const Options* options, bool freewheel);

/// Complains if it returns NULL.
Host* host_from_options(const Options* options, const Bundle* bundle, double rate_hz,
                        bool freewheel);
