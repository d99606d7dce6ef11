// The command lines of `beats`, `add` and `grid`.
#pragma once

#include <stdbool.h>

/// `argv[0]` is the command. Complains if it returns false.
bool tracks_command(int argc, char** argv);
