// Makes a playback as the command line asks for it.
#pragma once

#include "app/cli/options.h"
#include "app/lv2/states.h"
#include "app/playback/playback.h"

/// Puts the saved state, the preset and each setting on top of what `start` has.
bool options_apply(const Options* options, const Bundle* bundle, StartState* start, Error* error);

Playback* playback_from_options(const Options* options, const Bundle* bundle, double rate_hz,
                                Error* error);
