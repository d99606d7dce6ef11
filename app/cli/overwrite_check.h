// Keeps `render` from writing over a file that it reads, or writing one file twice.
#pragma once

#include "app/cli/options.h"

/// Fails if it would.
bool overwrite_check(const Options* options, Error* error);
