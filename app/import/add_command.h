// `forebeat add`.
#pragma once

#include "base/error.h"
#include "base/log.h"

/// If only some songs have failed, it is the log that says why.
bool add_songs(const char* list_path, char* const* paths, int count, Log log, Error* error);
