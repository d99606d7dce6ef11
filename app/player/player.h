// The process that plays for the app.
#pragma once

#include <stdbool.h>

/// Runs until the app or the sound server goes. `words` is its command line from PLAYER_COMMAND on.
bool player_run(char** words);
