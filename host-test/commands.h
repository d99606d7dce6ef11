// The program's commands. Each complains if it returns false.
#pragma once

#include "options.h"

bool render(const Options* options, const Bundle* bundle, const Sequence* input);

/// `input` is empty unless a file is to be played.
bool run_live(const Options* options, const Bundle* bundle, const Sequence* input);
