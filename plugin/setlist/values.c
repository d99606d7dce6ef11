#include "setlist/values.h"

#include <string.h>
#include <strings.h>

#include "base/numbers.h"
#include "base/text.h"
#include "midi/message.h"

static char* trim(char* text) {
  text += strspn(text, " ");
  for (size_t length = strlen(text); length && text[length - 1] == ' ';) text[--length] = '\0';
  return text;
}

// Where the quotation that a text begins with ends, or NULL. `inside` is what it holds.
static char* quotation_end(char* text, char** inside, char** inside_end) {
  static const char* const QUOTES[][2] = {{"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"},
                                          {"„", "“"},   {"”", "”"}, {"«", "»"}};
  for (int i = 0; i < COUNT_OF(QUOTES); i++) {
    if (strncmp(text, QUOTES[i][0], strlen(QUOTES[i][0])) != 0) continue;
    *inside = text + strlen(QUOTES[i][0]);
    for (*inside_end = *inside; (*inside_end = strstr(*inside_end, QUOTES[i][1])); ++*inside_end) {
      char* end = *inside_end + strlen(QUOTES[i][1]);
      if (strchr(" ,;#", *end)) return end;  // else it is an apostrophe
    }
  }
  return NULL;
}

char* value_find_unquoted(char* text, const char* characters) {
  char* inside = NULL;
  char* inside_end = NULL;
  char* end = quotation_end(text + strspn(text, " "), &inside, &inside_end);
  return strpbrk(end ? end : text, characters);
}

char* value_unquote(char* text) {
  char* inside = NULL;
  char* inside_end = NULL;
  text = trim(text);
  const char* end = quotation_end(text, &inside, &inside_end);
  if (!end || *end) return text;
  *inside_end = '\0';
  return trim(inside);
}

char* value_cut_at_arrow(char* text) {
  static const char* const ARROWS[] = {"-->", "->", "=>", "–>", "→"};
  for (size_t end = strlen(text); end > 0; end--) {
    for (int i = 0; i < COUNT_OF(ARROWS); i++) {
      const size_t size = strlen(ARROWS[i]);
      if (size > end || strncmp(text + end - size, ARROWS[i], size) != 0) continue;
      text[end - size] = '\0';
      return value_unquote(text + end);
    }
  }
  return NULL;
}

bool take_word(const char** text, const char* word) {
  if (strncasecmp(*text, word, strlen(word)) != 0) return false;
  *text += strlen(word);
  *text += strspn(*text, " ");
  return true;
}

bool take_whole(const char** text, int* number) {
  if (!is_digit(**text)) return false;
  for (*number = 0; is_digit(**text); ++*text) {
    *number = min_int(*number, 1 << 24) * 10 + **text - '0';
  }
  return take_word(text, "");
}

bool take_decimal(const char** text, double* number) {
  const char* at = *text;
  *number = 0;
  for (; is_digit(*at); at++) *number = 10 * *number + (*at - '0');
  if ((*at == '.' || *at == ',') && is_digit(at[1])) {
    double place = 1;
    while (is_digit(*++at)) *number += (*at - '0') * (place /= 10);
  }
  if (at == *text) return false;
  *text = at;
  return take_word(text, "");
}

bool take_signed(const char** text, double* number) {
  const bool negative = take_word(text, "-") || take_word(text, "–") || take_word(text, "−");
  if (!negative) take_word(text, "+");
  if (!take_decimal(text, number)) return false;
  if (negative) *number = -*number;
  return true;
}

bool take_range(const char** text, int* first, int* last) {
  if (!take_whole(text, first)) return false;
  *last = *first;
  const bool range = take_word(text, "-") || take_word(text, "–");
  return !range || (take_whole(text, last) && *last >= *first);
}

bool value_read_channels(const char* text, uint16_t* channels) {
  *channels = 0;
  for (; *text; text += strspn(text, " ,;")) {
    int first = 1;
    int last = MIDI_CHANNELS;
    if (take_word(&text, "none") || take_word(&text, "and")) continue;
    if (take_word(&text, "drums")) {
      first = last = MIDI_DRUM_CHANNEL + 1;
    } else if (!take_word(&text, "all") && !take_range(&text, &first, &last)) {
      return false;
    }
    if (first < 1 || last > MIDI_CHANNELS) return false;
    *channels |= (uint16_t)((1U << last) - (1U << (first - 1)));
  }
  return true;
}

bool names_are_same(const char* a, const char* b) {
  for (;; a++, b++) {
    a += strspn(a, " -_");
    b += strspn(b, " -_");
    if (strncasecmp(a, b, 1) != 0) return false;
    if (!*a) return true;
  }
}

bool name_is_slip_for(const char* typed, const char* name) {
  while (*name && !strncasecmp(typed, name, 1)) typed++, name++;
  if (!*typed || !*name) return strlen(typed) + strlen(name) == 1;
  const bool swapped = !strncasecmp(typed, name + 1, 1) && !strncasecmp(typed + 1, name, 1);
  return !strcasecmp(typed + 1, name) || !strcasecmp(typed, name + 1) ||
         !strcasecmp(typed + 1 + swapped, name + 1 + swapped);
}
