// `forebeat rehearse` and `forebeat undo`.
#pragma once

#include "base/error.h"

/// `argv[0]` is the command.
bool rehearse_command(int argc, char** argv, Error* error);
