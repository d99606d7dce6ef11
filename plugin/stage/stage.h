// What makes Forebeat Stage of a processor: the microphone, audio files, and sound.
#pragma once

#include "processor/processor.h"

/// For one that has not run yet, which then frees it. Returns false if memory runs out.
bool stage_attach(Processor* processor);
