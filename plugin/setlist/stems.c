#include "setlist/stems.h"

#include <string.h>

#include "base/text.h"
#include "setlist/values.h"

bool level_read(const char* text, float* level_db) {
  double number = 0;
  if (!take_signed(&text, &number)) return false;
  take_word(&text, "dB");
  *level_db = (float)clamp(number, QUIETEST_DB, LOUDEST_DB);
  return !*text && number >= QUIETEST_DB && number <= LOUDEST_DB;
}

static bool take_outputs(const char** text, Routing* routing) {
  const bool ears = take_word(text, "ears") || take_word(text, "ear");
  if (ears || take_word(text, "hall")) {
    routing->first = bus_output(ears ? BUS_EARS : BUS_HALL) + 1;
    routing->last = routing->first + 1;
    return true;
  }
  return take_range(text, &routing->first, &routing->last) && routing->first >= 1 &&
         routing->last <= MOST_OUTPUTS;
}

// A bare number after the comma could as well be a second output.
static bool read_routing(const char* text, Routing* routing, Error* error) {
  const char* rest = text;
  const bool taken = take_outputs(&rest, routing);
  take_word(&rest, ",");
  if (!taken || (is_digit(*rest) && !strcasestr(rest, "dB"))) {
    return fail(error,
                "a stem goes to outputs from 1 to %d, like 5 or 5-6, or to the ears, "
                "not \"%.60s\"",
                MOST_OUTPUTS, text);
  }
  return !*rest || level_read(rest, &routing->level_db) ||
         fail(error, "a stem's level must be " LEVEL_RANGE ", not \"%.60s\"", rest);
}

// Ends the text at its last arrow, and returns what came after; or NULL.
static char* cut_at_arrow(char* text) {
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

// With no arrow, a comma may be part of the name.
static void cut_level(char* text, Routing* routing) {
  for (char* comma = text; (comma = strchr(comma, ',')); comma++) {
    float level_db = 0;
    if (!strcasestr(comma, "dB") || !level_read(comma + 1 + strspn(comma + 1, " "), &level_db)) {
      continue;
    }
    routing->level_db = level_db;
    *comma = '\0';
    return;
  }
}

bool stem_read(char* text, Stem* stem, Error* error) {
  const char* routing = cut_at_arrow(text);
  if (!routing) cut_level(text, &stem->routing);
  const char* path = value_unquote(text);
  if (!*path) return fail(error, "a stem needs a file, like \"stem = bass.wav -> 5\"");
  if (strlen(path) >= sizeof stem->path) return fail(error, "a stem's path is too long");
  text_copy(stem->path, sizeof stem->path, path);
  return !routing || read_routing(routing, &stem->routing, error);
}
