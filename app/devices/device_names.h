// What can be told of a port or a sound card from any of its names.
#pragma once

#include <stdbool.h>

/// Whether it only gives back what programs send to it.
bool name_is_of_loop(const char* name);
bool name_is_of_kit(const char* name);
