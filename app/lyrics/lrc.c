#include "app/lyrics/lrc.h"

#include <stdlib.h>
#include <string.h>

#include "app/lyrics/lyric_text.h"
#include "base/text.h"
#include "setlist/values.h"

static const double LATEST_S = 3 * 3600;

// Some programs put a colon before the hundredths, so hours count only with a decimal mark.
static bool take_time(const char** text, const char* opens, const char* closes, double* time_s) {
  const char* rest = *text;
  int minutes = 0;
  double seconds = 0;
  double last = 0;
  if (!take_word(&rest, opens) || !take_whole(&rest, &minutes) || !take_word(&rest, ":") ||
      !take_decimal(&rest, &seconds)) {
    return false;
  }
  *time_s = 60.0 * minutes + seconds;
  if (take_word(&rest, ":")) {
    const size_t digits = strspn(rest, "0123456789");
    const bool has_hours = rest[digits] == '.' || rest[digits] == ',';
    if (!take_decimal(&rest, &last)) return false;
    for (size_t i = 0; !has_hours && i < digits; i++) last /= 10;
    *time_s = (has_hours ? 60 : 1) * *time_s + last;
  }
  if (*rest != *closes || !(*time_s <= LATEST_S)) return false;
  *text = rest + 1;
  return true;
}

bool lrc_has_time(const char* typed) {
  take_word(&typed, "");
  return take_time(&typed, "[", "]", &(double){0});
}

// Those of single words.
static void drop_inner_times(char* typed) {
  char* to = typed;
  for (const char* from = typed; *from;) {
    if (!take_time(&from, "<", ">", &(double){0}) && !take_time(&from, "[", "]", &(double){0})) {
      *to++ = *from++;
    }
  }
  *to = '\0';
}

static bool read_tag(LrcReader* reader, const char* tag, Error* error) {
  double offset_ms = 0;
  if (!take_word(&tag, "offset") || !take_word(&tag, ":") || *tag == ']') return true;
  if (!take_signed(&tag, &offset_ms) || (!take_word(&tag, "ms") && *tag != ']') ||
      offset_ms > 1000 * LATEST_S || offset_ms < -1000 * LATEST_S) {
    return fail(error, "an offset is a number of milliseconds, like [offset:+500]");
  }
  reader->offset_s = offset_ms / 1000;
  return true;
}

static bool join(char text[LYRIC_SIZE], const char* more, Error* error) {
  const bool has_both = *text && *more;
  return lyric_append(text, has_both ? " / " : "", error) && lyric_append(text, more, error);
}

// A line with no time goes on with the one before, as a translation does.
static bool read_untimed(LrcReader* reader, const char* typed, Error* error) {
  const char* inside = typed;
  const bool has_bracket = take_word(&inside, "[");
  const size_t name_size = strcspn(inside, ":]");
  if (has_bracket && (is_digit(*inside) || *inside == '-') &&
      inside[strcspn(inside, ":.]")] != ']') {
    return fail(error, "a time is like [01:02.50], up to 3 hours, not \"%.20s\"", typed);
  }
  if (has_bracket && inside[name_size] == ':') return read_tag(reader, inside, error);
  if (*typed == '#' || lyric_read_heading(typed, (char[NAME_SIZE]){0})) return true;
  bool fits = true;
  for (int i = reader->first_of_last; fits && i < reader->lyrics->count; i++) {
    fits = join(reader->lyrics->lines[i].text, typed, error);
  }
  return fits;
}

bool lrc_read_line(LrcReader* reader, char* typed, Error* error) {
  Lyrics* lyrics = reader->lyrics;
  const char* rest = typed + strspn(typed, " ");
  if (!lrc_has_time(rest)) return read_untimed(reader, rest, error);
  reader->first_of_last = lyrics->count;
  for (LyricLine line = {0}; take_time(&rest, "[", "]", &line.time_s); take_word(&rest, "")) {
    line.paragraph = lyrics->count;
    if (!lyrics_add(lyrics, &line, error)) return false;
  }
  char* words = typed + (rest - typed);
  drop_inner_times(words);
  bool fits = true;
  for (int i = reader->first_of_last; fits && i < lyrics->count; i++) {
    fits = lyric_append(lyrics->lines[i].text, words + strspn(words, " "), error);
  }
  return fits;
}

static int by_time(const void* a, const void* b) {
  const LyricLine* first = a;
  const LyricLine* second = b;
  return first->time_s != second->time_s ? (first->time_s > second->time_s ? 1 : -1)
                                         : first->paragraph - second->paragraph;
}

bool lrc_finish(const LrcReader* reader, Error* error) {
  Lyrics* lyrics = reader->lyrics;
  int kept = 0;
  qsort(lyrics->lines, (size_t)lyrics->count, sizeof *lyrics->lines, by_time);
  for (LyricLine* line = lyrics->lines; line < lyrics->lines + lyrics->count; line++) {
    line->time_s -= reader->offset_s;
    if (!kept || lyrics->lines[kept - 1].time_s != line->time_s) {
      lyrics->lines[kept++] = *line;
    } else if (strcmp(lyrics->lines[kept - 1].text, line->text) != 0 &&
               !join(lyrics->lines[kept - 1].text, line->text, error)) {
      return false;
    }
  }
  lyrics->count = kept;
  lyrics->is_timed = true;
  return true;
}
