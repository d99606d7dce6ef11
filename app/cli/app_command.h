// `forebeat app`, and the player that it starts.
#pragma once

#include "app/cli/options.h"

/// Each complains if it returns false.
bool app_command(const Options* options);
bool app_player_command(char** words);

/// The first option that it was given that only `run` has a use for, or NULL.
const char* app_option_of_run(const Options* options);
