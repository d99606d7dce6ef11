#include "base/text.h"

#include <iconv.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "base/numbers.h"

enum { MOST_GROWTH = 3 };  // a byte of a code page can take three of UTF-8
enum { LONGEST_CHARACTER = 4, MOST_FOLDED = 20, FOLDED_NAME_SIZE = 1024 };

static char* convert(const char* encoding, const uint8_t* bytes, size_t size) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)converter == -1) return NULL;
  size_t room = MOST_GROWTH * size;
  char* text = calloc(room + 1, 1);
  char* from = (char*)bytes;
  char* to = text;
  // The second call gives any last letter that was held back for an accent, as Hebrew's are.
  const bool whole = text && iconv(converter, &from, &size, &to, &room) != (size_t)-1 &&
                     iconv(converter, NULL, NULL, &to, &room) != (size_t)-1 &&
                     strlen(text) == (size_t)(to - text);
  iconv_close(converter);
  if (whole) return text;
  free(text);
  return NULL;
}

char* text_decode(const uint8_t* bytes, size_t size, const char* code_page) {
  static const struct {
    const char *encoding, *mark;
    size_t size;
  } MARKS[] = {{"UTF-32LE", "\xFF\xFE\0\0", 4},
               {"UTF-32BE", "\0\0\xFE\xFF", 4},
               {"UTF-16LE", "\xFF\xFE", 2},
               {"UTF-16BE", "\xFE\xFF", 2},
               {"UTF-8", "\xEF\xBB\xBF", 3}};
  for (int i = 0; i < COUNT_OF(MARKS); i++) {
    if (size < MARKS[i].size || memcmp(bytes, MARKS[i].mark, MARKS[i].size) != 0) continue;
    return convert(MARKS[i].encoding, bytes + MARKS[i].size, size - MARKS[i].size);
  }
  if (size >= 2 && !bytes[0] != !bytes[1]) {  // UTF-16 with no mark, if it begins in ASCII
    return convert(bytes[0] ? "UTF-16LE" : "UTF-16BE", bytes, size);
  }
  char* text = convert("UTF-8", bytes, size);
  return text ? text : convert(code_page, bytes, size);
}

uint32_t text_take(const char** text) {
  const char* at = *text;
  const uint8_t first = (uint8_t)*at;
  const int more = first >= 0xF0 ? 3 : first >= 0xE0 ? 2 : first >= 0xC0 ? 1 : 0;
  uint32_t code = more ? first & (0x3FU >> more) : first;
  ++*text;
  for (int i = 1; i <= more; i++) {
    if (!is_continuation(at[i])) return first;
    code = code << 6 | ((uint8_t)at[i] & 0x3F);
  }
  *text += more;
  return code;
}

void text_copy(char* to, size_t room, const char* from) {
  size_t length = strnlen(from, room - 1);
  while (length && is_continuation(from[length])) length--;
  memcpy(to, from, length);
  to[length] = '\0';
}

void text_import(char* to, size_t room, const char* bytes, size_t size) {
  char* text = text_decode((const uint8_t*)bytes, strnlen(bytes, size), WESTERN);
  for (char* at = text; at && *at; at++) {
    if ((uint8_t)*at < ' ') *at = ' ';
  }
  text_copy(to, room, text ? text + strspn(text, " ") : "");
  for (size_t length = strlen(to); length && to[length - 1] == ' ';) to[--length] = '\0';
  free(text);
}

// Unicode gives these no plain letter, but those who lack the key type one.
static int32_t without_stroke(int32_t code) {
  static const int32_t PAIRS[][2] = {{U'æ', 'a'}, {U'ð', 'd'}, {U'ø', 'o'}, {U'þ', 't'},
                                     {U'đ', 'd'}, {U'ħ', 'h'}, {U'ı', 'i'}, {U'ł', 'l'},
                                     {U'ŋ', 'n'}, {U'œ', 'o'}, {U'ŧ', 't'}};
  for (int i = 0; code > 0x7F && i < COUNT_OF(PAIRS); i++) {
    if (code == PAIRS[i][0]) return PAIRS[i][1];
  }
  return code;
}

void text_fold(char* to, size_t room, const char* from) {
  const utf8proc_option_t options = UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD |
                                    UTF8PROC_STRIPMARK | UTF8PROC_IGNORE;
  size_t length = 0;
  while (*from) {
    int32_t codes[MOST_FOLDED];
    const utf8proc_ssize_t count =
        utf8proc_decompose_char((int32_t)text_take(&from), codes, MOST_FOLDED, options, NULL);
    for (int i = 0; i < count && i < MOST_FOLDED && length + LONGEST_CHARACTER < room; i++) {
      length += (size_t)utf8proc_encode_char(without_stroke(codes[i]), (uint8_t*)to + length);
    }
  }
  to[length] = '\0';
}

bool texts_look_alike(const char* a, const char* b) {
  char folded[2][FOLDED_NAME_SIZE];
  text_fold(folded[0], FOLDED_NAME_SIZE, a);
  text_fold(folded[1], FOLDED_NAME_SIZE, b);
  return !strcmp(folded[0], folded[1]);
}
