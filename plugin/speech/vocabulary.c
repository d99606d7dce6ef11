#include "speech/vocabulary.h"

#include <stdio.h>
#include <string.h>

#include "base/numbers.h"
#include "kinds/name_words.h"

// Each has the names that stand for it, as word_is_in() takes them.
static const struct {
  const char *text, *names;
} WORDS[] = {
    {"one", ""},
    {"two", ""},
    {"three", ""},
    {"four", ""},
    {"five", ""},
    {"six", ""},
    {"seven", ""},
    {"eight", ""},
    {"nine", ""},
    {"ten", ""},
    {"eleven", ""},
    {"twelve", ""},
    {"next", ""},
    {"ending", " ending end "},
    {"verse", " verse v vs strophe couplet "},
    {"intro", " intro introduction in "},
    {"chorus", " chorus ch refrain "},
    {"pre chorus", " prechorus pre "},
    {"post chorus", " postchorus "},
    {"bridge", " bridge "},
    {"middle eight", " middleeight middle8 "},
    {"solo", " solo "},
    {"outro", " outro out "},
    {"coda", " coda "},
    {"break", " break "},
    {"breakdown", " breakdown "},
    {"interlude", " interlude link "},
    {"instrumental", " instrumental inst "},
    {"turnaround", " turnaround "},
    {"tag", " tag "},
    {"vamp", " vamp "},
    {"riff", " riff "},
    {"hook", " hook "},
    {"build", " build buildup "},
    {"drop", " drop "},
    {"head", " head theme "},
};
_Static_assert(COUNT_OF(WORDS) == WORD_COUNT, "WORD_COUNT must match the table");

const char* vocabulary_text(int word) { return WORDS[word].text; }

static int word_for(const char* first, const char* second) {
  char joined[2 * WORD_SIZE];
  (void)snprintf(joined, sizeof joined, "%s%s", first, second);
  for (int word = WORD_ENDING; word < WORD_COUNT; word++) {
    if (word_is_in(WORDS[word].names, joined)) return word;
  }
  return WORD_NEXT;
}

// "In" and "out" are sections only by themselves, and not in "Drums in".
int vocabulary_find(const char* section_name) {
  const NameWords words = name_words(section_name, strlen(section_name));
  for (int i = 0; i < words.count; i++) {
    const char* text = words.at[i].text;
    const int pair = i + 1 < words.count ? word_for(text, words.at[i + 1].text) : WORD_NEXT;
    const int word = pair != WORD_NEXT ? pair : word_for(text, "");
    if (word != WORD_NEXT && !(i && word_is_in(" in out ", text))) return word;
  }
  return WORD_NEXT;
}
