// libFuzzer target: any bytes are read or refused as lyrics, and their chords can be moved.
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "app/lyrics/chords.h"
#include "app/lyrics/lyrics_reader.h"
#include "base/text.h"

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

static void check_line(const LyricLine* line, Transposition by) {
  char words[LYRIC_SIZE];
  lyric_words(line->text, words);
  char* decoded = text_decode((const uint8_t*)words, strlen(words), "UTF-8");
  if (!decoded || strchr(words, CHORD_CLOSES)) abort();  // it was cut within a character or a chord
  free(decoded);
  for (const char* opens = line->text; (opens = strchr(opens, CHORD_OPENS)); opens++) {
    char chord[CHORD_SIZE];
    char moved[CHORD_SIZE];
    const size_t size = (size_t)(strchr(opens, CHORD_CLOSES) - opens);
    if (size > CHORD_SIZE) abort();
    text_copy(chord, size, opens + 1);
    chord_transpose(chord, by, moved);
  }
}

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  Lyrics lyrics = {0};
  Error error = {0};
  char* text = lyrics_decode(data, size, &error);
  const bool is_read = text && lyrics_parse(text, &lyrics, &error);
  if (is_read != (lyrics.count > 0) || is_read == (*error.text != '\0')) abort();
  const Transposition by = transposition_of(&lyrics, (int)(size % 12));
  for (int n = 0; n < lyrics.count; n++) {
    const LyricLine* line = &lyrics.lines[n];
    check_line(line, by);
    if (lyrics.is_timed &&
        (!isfinite(line->time_s) || (line > lyrics.lines && line->time_s <= line[-1].time_s))) {
      abort();
    }
  }
  lyrics_free(&lyrics);
  free(text);
  return 0;
}
