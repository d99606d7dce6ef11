// `forebeat run`.
#pragma once

#include "app/cli/options.h"
#include "host-test/bundle.h"
#include "midi/sequence.h"

/// `input` is empty unless a file is to be played.
bool run_live(const Options* options, const Bundle* bundle, const Sequence* input, Error* error);
