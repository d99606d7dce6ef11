// Writes small numbers where snprintf() may not be called. Real-time safe.
#pragma once

#include <stdint.h>

/// Writes up to three digits and a terminator. Returns where the terminator is.
static inline char* put_digits(char* text, uint8_t number) {
  if (number >= 100) *text++ = (char)('0' + number / 100);
  if (number >= 10) *text++ = (char)('0' + number / 10 % 10);
  *text++ = (char)('0' + number % 10);
  *text = '\0';
  return text;
}
