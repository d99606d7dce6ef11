#include "app/lyrics/lyrics.h"

#include <stdlib.h>
#include <string.h>

bool lyrics_add(Lyrics* lyrics, const LyricLine* line, Error* error) {
  if (lyrics->count == MOST_LYRIC_LINES) {
    return fail(error, "there are over %d lines", MOST_LYRIC_LINES);
  }
  const LyricLine copy = *line;                                 // it may be one of these
  const bool is_full = !(lyrics->count & (lyrics->count + 1));  // its room is 1, 3, 7 and so on
  LyricLine* lines = is_full
                         ? realloc(lyrics->lines, (size_t)(2 * lyrics->count + 1) * sizeof *lines)
                         : lyrics->lines;
  if (!lines) return fail_for_memory(error);
  lyrics->lines = lines;
  lines[lyrics->count++] = copy;
  return true;
}

void lyrics_free(Lyrics* lyrics) {
  free(lyrics->lines);
  *lyrics = (Lyrics){0};
}

void lyric_words(const char* text, char words[LYRIC_SIZE]) {
  size_t length = 0;
  for (; *text; text++) {
    if (*text == CHORD_OPENS) {
      text = strchr(text, CHORD_CLOSES);
    } else if (*text != ' ' || (length && words[length - 1] != ' ')) {
      words[length++] = *text;
    }
  }
  words[length - (length && words[length - 1] == ' ')] = '\0';
}

void lyric_with_chords(const char* text, char written[LYRIC_SIZE]) {
  do {
    *written++ = (char)(*text == CHORD_OPENS ? '[' : *text == CHORD_CLOSES ? ']' : *text);
  } while (*text++);
}
