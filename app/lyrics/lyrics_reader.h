// Reads lyrics of any kind, which it tells by what they hold. docs/lyrics.md has the rules.
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "app/lyrics/lyrics.h"

/// As UTF-8, to be freed; or NULL.
char* lyrics_decode(const uint8_t* bytes, size_t size, Error* error);
char* lyrics_file_text(const char* path, Error* error);

/// `lyrics` must be zeroed, and stays so on failure. The cause names any line.
bool lyrics_parse(const char* text, Lyrics* lyrics, Error* error);
bool lyrics_read(const char* path, Lyrics* lyrics, Error* error);
