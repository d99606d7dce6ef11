#include "app/lyrics/lyrics_reader.h"

#include <stdlib.h>
#include <string.h>

#include "app/lyrics/chordpro.h"
#include "app/lyrics/code_page.h"
#include "app/lyrics/lrc.h"
#include "base/text.h"
#include "setlist/set_list.h"
#include "system/file.h"

char* lyrics_decode(const uint8_t* bytes, size_t size, Error* error) {
  if (size > LARGEST_LYRICS_BYTES) {
    fail(error, "it is larger than the limit of %d KiB", LARGEST_LYRICS_BYTES >> 10);
    return NULL;
  }
  char* text = text_decode(bytes, size, "UTF-8");
  if (!text) text = text_decode(bytes, size, code_page_guess(bytes, size));
  if (!text) fail(error, "it is not plain text: save it as UTF-8");
  return text;
}

char* lyrics_file_text(const char* path, Error* error) {
  FileBytes file;
  const char* cause = file_read(path, LARGEST_LYRICS_BYTES + 1, &file);
  char* text = cause ? NULL : lyrics_decode(file.bytes, file.size, error);
  if (cause) fail(error, "%s", cause);
  free(file.bytes);
  return text;
}

static void make_plain(char* text) {
  set_list_make_plain(text);
  for (; *text; text++) {
    if ((uint8_t)*text < ' ' && *text != '\n') *text = ' ';
  }
}

static bool has_times(const char* text) {
  while (*text && !lrc_has_time(text)) text += strcspn(text, "\n") + (strchr(text, '\n') != NULL);
  return *text;
}

static bool has_words(const Lyrics* lyrics) {
  int i = 0;
  while (i < lyrics->count && !*lyrics->lines[i].text) i++;
  return i < lyrics->count;
}

static bool read_lines(char* text, Lyrics* lyrics, Error* error) {
  LrcReader lrc = {.lyrics = lyrics};
  ChordProReader chordpro = {.lyrics = lyrics};
  make_plain(text);
  const bool is_lrc = has_times(text);
  for (int number = 1; text; number++) {
    char* line = strsep(&text, "\n");
    for (size_t length = strlen(line); length && line[length - 1] == ' ';) line[--length] = '\0';
    if (!(is_lrc ? lrc_read_line(&lrc, line, error) : chordpro_read_line(&chordpro, line, error))) {
      return fail(error, "line %d: %s", number, error->text);
    }
  }
  return (is_lrc ? lrc_finish(&lrc, error) : chordpro_finish(&chordpro, error)) &&
         (has_words(lyrics) || fail(error, "it has no words"));
}

bool lyrics_parse(const char* text, Lyrics* lyrics, Error* error) {
  if (!strncmp(text, "{\\rtf", strlen("{\\rtf"))) {
    return fail(error, "it is rich text: save it as plain text");
  }
  char* copy = strdup(text);
  const bool is_read = copy ? read_lines(copy, lyrics, error) : fail_for_memory(error);
  free(copy);
  if (!is_read) lyrics_free(lyrics);
  return is_read;
}

bool lyrics_read(const char* path, Lyrics* lyrics, Error* error) {
  char* text = lyrics_file_text(path, error);
  const bool is_read = text && lyrics_parse(text, lyrics, error);
  free(text);
  return is_read;
}
