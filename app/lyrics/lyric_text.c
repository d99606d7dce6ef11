#include "app/lyrics/lyric_text.h"

#include <string.h>

#include "app/lyrics/chords.h"
#include "base/text.h"
#include "kinds/name_words.h"
#include "speech/vocabulary.h"

enum { MOST_HEADING_WORDS = 3 };

static bool append(char text[LYRIC_SIZE], const char* more, size_t size, Error* error) {
  const size_t length = strlen(text);
  if (length + size >= LYRIC_SIZE) {
    return fail(error, "a line must have under %d bytes", LYRIC_SIZE);
  }
  memcpy(text + length, more, size);
  text[length + size] = '\0';
  return true;
}

static bool append_chord(char text[LYRIC_SIZE], const char* chord, size_t size, Error* error) {
  return append(text, &(char){CHORD_OPENS}, 1, error) && append(text, chord, size, error) &&
         append(text, &(char){CHORD_CLOSES}, 1, error);
}

// ChordPro puts a star before a remark that goes among the chords.
bool lyric_append(char text[LYRIC_SIZE], const char* typed, Error* error) {
  bool fits = true;
  while (fits && *typed) {
    const size_t size = strcspn(typed + 1, "[]");
    const bool is_closed = *typed == '[' && typed[1 + size] == ']';
    const bool is_remark = is_closed && typed[1] == '*' && size < CHORD_SIZE;
    if (is_remark || (is_closed && (is_chord(typed + 1, size) || is_chord_mark(typed + 1, size)))) {
      fits = append_chord(text, typed + 1, size, error);
      typed += size + 2;
    } else {
      fits = append(text, typed++, 1, error);
    }
  }
  return fits;
}

// "A" and "Am" alone are likelier to be words.
bool lyric_is_chord_row(const char* typed) {
  int chords = 0;
  int others = 0;
  for (const char* word = typed; *(word += strspn(word, " "));) {
    const size_t size = strcspn(word, " ");
    const bool is_one = is_chord(word, size);
    if (!is_one && !is_chord_mark(word, size)) return false;
    chords += is_one;
    others += is_one && strncmp(word, "Am", size) != 0;
    word += size;
  }
  return chords > 1 || others || (chords && *typed == ' ');
}

bool lyric_merge(char text[LYRIC_SIZE], const char* chords, const char* words, Error* error) {
  bool fits = true;
  for (bool is_in_chord = false; fits && (*chords || *words);) {
    const bool has_chord = *chords && *chords != ' ';
    if (has_chord && !is_in_chord) fits = append_chord(text, chords, strcspn(chords, " "), error);
    const char* character = words;
    if (*words) text_take(&words);
    const bool needs_gap = character == words && !has_chord && is_in_chord && *chords;
    fits = fits && (needs_gap ? append(text, " ", 1, error)
                              : append(text, character, (size_t)(words - character), error));
    is_in_chord = has_chord;
    if (*chords) text_take(&chords);
  }
  return fits;
}

// With no brackets or colon, only the commonest names are sure not to be sung.
bool lyric_read_heading(const char* typed, char label[NAME_SIZE]) {
  typed += strspn(typed, " ");
  const size_t length = strlen(typed);
  if (!length || length >= NAME_SIZE) return false;
  const bool is_bracketed =
      *typed == '[' && strcspn(typed + 1, "[]") == length - 2 && typed[length - 1] == ']';
  const bool has_colon = typed[length - 1] == ':';
  char name[NAME_SIZE];
  text_copy(name, length + 1 - (is_bracketed ? 2 : has_colon), typed + is_bracketed);
  const NameWords words = name_words(name, strlen(name));
  const bool is_numbered = words.count == 2 && is_digit(*words.at[1].text);
  const bool is_heading =
      is_bracketed ? words.count && *name != '*' && !is_chord(name, strlen(name)) &&
                         !is_chord_mark(name, strlen(name)) &&
                         (vocabulary_find(name) != WORD_NEXT || words.count <= MOST_HEADING_WORDS)
      : has_colon ? words.count <= MOST_HEADING_WORDS && vocabulary_find(name) != WORD_NEXT
                  : (words.count == 1 || is_numbered) && !strchr(name, '[') &&
                        word_is_in(" verse chorus bridge intro outro ", words.at[0].text);
  if (is_heading) memcpy(label, name, NAME_SIZE);
  return is_heading;
}
