// Guesses which of Windows' code pages a text is in, by which gives it the commonest letters.
#pragma once

#include <stddef.h>
#include <stdint.h>

/// As text_decode() takes it.
const char* code_page_guess(const uint8_t* bytes, size_t size);
