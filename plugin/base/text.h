// Text as people save it. Not for the audio thread.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <strings.h>

#define WESTERN "CP1252"

/// Gives UTF-8, to be freed, from UTF-8, UTF-16 or UTF-32, or else from a code page as iconv names
/// it. Returns NULL if the bytes are not text.
char* text_decode(const uint8_t* bytes, size_t size, const char* code_page);

/// Takes one character of UTF-8 from a string. A byte that is none stands for itself.
uint32_t text_take(const char** text);

/// Copies as many whole characters as there is room for. Real-time safe.
void text_copy(char* to, size_t room, const char* from);

/// Copies a name from within a file, which has up to `size` bytes in any encoding, as one line with
/// no spaces around it. What is not text gives an empty one.
void text_import(char* to, size_t room, const char* bytes, size_t size);

/// Copies a text without its case and accents, and in one of Unicode's forms, to be compared. macOS
/// keeps accents apart from their letters in the names of files, and a keyboard does not.
void text_fold(char* to, size_t room, const char* from);

/// Whether two names are the same once they are folded.
bool texts_look_alike(const char* a, const char* b);

static inline bool is_digit(char character) { return character >= '0' && character <= '9'; }

/// Whether a byte of UTF-8 is one after a character's first.
static inline bool is_continuation(char byte) { return (byte & 0xC0) == 0x80; }

/// In any case. The list ends with NULL.
static inline bool is_among(const char* word, const char* const* list) {
  while (*list && strcasecmp(word, *list) != 0) list++;
  return *list != NULL;
}
