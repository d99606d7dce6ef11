// `forebeat rehearse`.
#pragma once

#include <stdbool.h>

/// `argv[0]` is the command. Complains if it returns false.
bool rehearse_command(int argc, char** argv);
