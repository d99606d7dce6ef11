// How well a render predicted its input.
#pragma once

#include <stdio.h>

#include "engine/settings.h"
#include "midi/sequence.h"

/// `bpm` is the tempo as the input ended.
void summary_print(FILE* file, const Sequence* input, const Sequence* output,
                   const Settings* settings, float bpm);
