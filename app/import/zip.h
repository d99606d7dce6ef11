// Writes and unpacks zip files, by libarchive. All is work for a job.
#pragma once

#include "base/error.h"
#include "system/file.h"

/// It gives its bytes as it goes, and compresses nothing: sound would hardly shrink.
typedef struct ZipWriter ZipWriter;

/// Returns NULL on failure.
ZipWriter* zip_writer_new(Error* error);
void zip_writer_free(ZipWriter* zip);

bool zip_begin_file(ZipWriter* zip, const char* name, int64_t size, Error* error);
bool zip_write(ZipWriter* zip, const void* bytes, size_t size, Error* error);
bool zip_finish(ZipWriter* zip, Error* error);

/// Gives all that has been made since it was last asked, to be freed.
FileBytes zip_take(ZipWriter* zip);

/// Says whether a file is to be unpacked, and where to; or leaves `path` empty to skip it.
typedef bool (*ZipPlacer)(void* context, const char* name, int64_t size, char* path, Error* error);

/// Unpacks only regular files, and none that is larger than it states. `path` has PATH_SIZE bytes.
bool zip_unpack(const char* zip_path, ZipPlacer place, void* context, Error* error);
