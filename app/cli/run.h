// `forebeat run`.
#pragma once

#include "app/cli/options.h"

/// `input` is empty unless a file is to be played. Complains if it returns false.
bool run_live(const Options* options, const Bundle* bundle, const Sequence* input);
