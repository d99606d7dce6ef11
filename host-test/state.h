// Loads and saves presets and state. Not for the audio thread.
#pragma once

#include "host-test/host.h"

/// Applies a preset or a saved state, and frees it. Returns false if that is NULL.
bool host_restore(Host* host, LilvState* state);

/// Each makes the folder if need be, and complains if it fails. An older state there then stays.
bool host_can_save(const char* folder);
bool host_save(Host* host, const char* folder);
