// The command lines of `beats`, `add` and `grid`.
#pragma once

#include <stdbool.h>

#include "base/error.h"

/// `argv[0]` is the command.
bool tracks_command(int argc, char** argv, Error* error);
