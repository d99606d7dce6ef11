// Opens zips of tracks. Whatever they hold, nothing is written outside the folder that is given.
#pragma once

#include "base/log.h"
#include "system/folder.h"

#include <stdint.h>

#define LARGEST_TRACK_BYTES ((int64_t)2 << 30)
#define LARGEST_PACK_BYTES ((int64_t)16 << 30)
enum { MOST_DROPPED_FILES = 2000, DEEPEST_DROP = 6, DEEPEST_ZIP = 2 };

bool is_zip_name(const char* path);

/// Unpacks a zip's tracks, and those of any zips in it, into a new folder of its name within
/// `folder`. It logs all that it leaves out. After a failure it logs that, and leaves nothing.
bool track_zip_open(const char* zip, const char* folder, Log log);

/// Puts such a folder in place of each zip in a folder, or below it.
void track_zips_open_all(const char* folder, Log log);
