// `forebeat app`, and the processes that it starts: its player, and its own sound server.
#pragma once

#include "app/cli/options.h"

bool app_command(const Options* options, Error* error);
bool app_process_command(char** words, Error* error);

/// The first option that it was given that only `run` has a use for, or NULL.
const char* app_option_of_run(const Options* options);
