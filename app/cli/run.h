// The program's commands. Each complains if it returns false.
#pragma once

#include "app/cli/options.h"
#include "app/render/mic_file.h"

/// If `mic` is open, `input` is empty but for its length.
bool render(const Options* options, const Bundle* bundle, const Sequence* input, MicFile* mic);

/// `input` is empty unless a file is to be played.
bool run_live(const Options* options, const Bundle* bundle, const Sequence* input);
