#include "kinds/name_words.h"

#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

#include "base/text.h"
#include "system/path.h"

enum { LIST_SIZE = 2048 };

typedef enum { SORT_GAP, SORT_DIGIT, SORT_CAPITAL, SORT_SMALL, SORT_CASELESS, SORT_ACCENT } Sort;

static Sort take_sort(const char** text) {
  const utf8proc_category_t category = utf8proc_category((int32_t)text_take(text));
  if (category == UTF8PROC_CATEGORY_LU) return SORT_CAPITAL;
  if (category == UTF8PROC_CATEGORY_LL) return SORT_SMALL;
  if (category == UTF8PROC_CATEGORY_ND) return SORT_DIGIT;
  if (category >= UTF8PROC_CATEGORY_LT && category <= UTF8PROC_CATEGORY_LO) return SORT_CASELESS;
  return category >= UTF8PROC_CATEGORY_MN && category <= UTF8PROC_CATEGORY_ME ? SORT_ACCENT
                                                                              : SORT_GAP;
}

static const char* end_of_word(const char* at, const char* end, Sort last) {
  while (at < end) {
    const char* next = at;
    const Sort sort = take_sort(&next);
    if (sort != last && sort != SORT_ACCENT && !(sort == SORT_SMALL && last == SORT_CAPITAL)) break;
    if (sort != SORT_ACCENT) last = sort;
    at = next;
  }
  return at;
}

NameWords name_words(const char* name, size_t size) {
  NameWords words = {0};
  for (const char* at = name; at < name + size && words.count < MOST_NAME_WORDS;) {
    const char* first = at;
    const Sort sort = take_sort(&at);
    if (sort == SORT_GAP || sort == SORT_ACCENT) continue;
    at = end_of_word(at, name + size, sort);
    char typed[WORD_SIZE];
    Word* word = &words.at[words.count];
    text_copy(typed, at - first < WORD_SIZE ? (size_t)(at - first) + 1 : WORD_SIZE, first);
    text_fold(word->text, WORD_SIZE, typed);
    word->start = (size_t)(first - name);
    words.count += *word->text != '\0';
  }
  words.at[words.count] = (Word){.start = size};
  return words;
}

NameWords name_words_of_file(const char* path) {
  return name_words(file_name(path), (size_t)(file_ending(path) - file_name(path)));
}

// Only words of other scripts change by being folded, since the lists have no Latin accents.
bool word_is_in(const char* list, const char* word) {
  char folded[LIST_SIZE];
  char spaced[WORD_SIZE + 2];
  const int length = (int)strlen(word);
  if ((uint8_t)*word > 0x7F) {
    text_fold(folded, sizeof folded, list);
    list = folded;
  }
  (void)snprintf(spaced, sizeof spaced, " %s ", word);
  if (strstr(list, spaced)) return true;
  (void)snprintf(spaced, sizeof spaced, " %.*s ", length - 1, word);
  return length > 2 && word[length - 1] == 's' && strstr(list, spaced);
}
