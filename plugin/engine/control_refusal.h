// Tells a user which values a control can have. It is not for the audio thread.
#pragma once

#include "base/error.h"
#include "engine/controls.h"

/// Returns false.
bool control_refuse(const Control* control, Error* error);
