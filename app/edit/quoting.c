#include "app/edit/quoting.h"

#include <stdio.h>
#include <string.h>

#include "base/numbers.h"
#include "base/text.h"
#include "setlist/key_reader.h"
#include "setlist/set_list.h"
#include "setlist/values.h"

static const char* const QUOTES[][2] = {{"", ""}, {"\"", "\""}, {"'", "'"}, {"“", "”"}, {"«", "»"}};

void quoting_flatten(char* text) {
  char plain[LINE_SIZE];
  text_copy(plain, sizeof plain, text);
  set_list_make_plain(plain);
  text_import(text, strlen(text) + 1, plain, sizeof plain);
}

static bool is_flat(const char* text) {
  char flat[LINE_SIZE];
  text_copy(flat, sizeof flat, text);
  quoting_flatten(flat);
  return !strcmp(flat, text);
}

static bool heading_reads_as(const char* heading, const char* title) {
  char line[LINE_SIZE];
  text_copy(line, sizeof line, heading);
  char* end = set_list_heading_end(line);
  if (end) *end = '\0';
  return end && !strcmp(value_unquote(line + 1), title);
}

void quoting_title(const char* title, char heading[LINE_SIZE]) {
  char name[NAME_SIZE];
  text_copy(name, sizeof name, title);
  quoting_flatten(name);
  for (int attempt = 0; name[strspn(name, "\"' ")] && attempt < 2; attempt++) {
    for (int i = 0; i < COUNT_OF(QUOTES); i++) {
      (void)snprintf(heading, LINE_SIZE, "[%s%s%s]", QUOTES[i][0], name, QUOTES[i][1]);
      if (heading_reads_as(heading, name)) return;
    }
    for (char* at = name; (at = strpbrk(at, "[]")); at++) *at = *at == '[' ? '(' : ')';
  }
  text_copy(heading, LINE_SIZE, "[Untitled]");
}

static bool read_back(Key key, const char* value, ListedSong* song) {
  char line[LINE_SIZE];
  text_copy(line, sizeof line, value);
  return key_read(key, line, 1, song, &(Error){0});
}

static bool reads_as(Key key, const char* value, const char* words) {
  ListedSong song = {0};
  const char* const read[KEYS] = {
      [KEY_CLIP] = song.clip,           [KEY_STEM] = song.stems->path,
      [KEY_PART] = song.part,           [KEY_SECTIONS] = song.sections->name,
      [KEY_CUE_FILE] = *song.cue_files, [KEY_LYRICS] = song.lyrics,
      [KEY_NOTES] = song.notes};
  return read_back(key, value, &song) && song.section_count <= 1 && !strcmp(read[key], words);
}

static bool quote(Key key, const char* words, const char* after, char value[LINE_SIZE]) {
  for (int i = 0; is_flat(words) && i < COUNT_OF(QUOTES); i++) {
    (void)snprintf(value, LINE_SIZE, "%s%s%s%s", QUOTES[i][0], words, QUOTES[i][1], after);
    if (reads_as(key, value, words)) return true;
  }
  return false;
}

static void describe_routing(Routing routing, char text[NAME_SIZE]) {
  const int first = routing.first;
  const bool is_pair = routing.last == first + 1;
  const char* name = is_pair && first == bus_output(BUS_HALL) + 1   ? "hall"
                     : is_pair && first == bus_output(BUS_EARS) + 1 ? "ears"
                                                                    : NULL;
  *text = '\0';
  if (routing.kind) text += sprintf(text, " as %s", stem_kind_name(routing.kind));
  if (routing.is_off || first) text = stpcpy(text, " -> ");
  if (routing.is_off) text = stpcpy(text, first ? "off, " : "off");
  if (name) {
    text = stpcpy(text, name);
  } else if (first) {
    text += sprintf(text, routing.last > first ? "%d-%d" : "%d", first, routing.last);
  }
  if (routing.level_db != 0) (void)sprintf(text, ", %+.3g dB", routing.level_db);
}

// A no-break space is written as a plain one, by which its file is found too. A stem with an arrow
// in its name has to say where it goes.
bool quoting_file(Key key, const char* name, Routing routing, char value[LINE_SIZE]) {
  char after[NAME_SIZE];
  char typed[PATH_SIZE];
  text_copy(typed, sizeof typed, name);
  set_list_make_plain(typed);
  if (!texts_look_alike(typed, name)) return false;
  describe_routing(routing, after);
  if (quote(key, typed, after, value)) return true;
  if (key != KEY_STEM || routing.first) return false;
  routing.first = 1;
  routing.last = 2;
  describe_routing(routing, after);
  return quote(key, typed, after, value);
}

bool quoting_sections(const Section* sections, const double* times_s, int count,
                      char value[LINE_SIZE]) {
  char bar[NAME_SIZE];
  size_t length = 0;
  for (int i = 0; i < count; i++) {
    char one[LINE_SIZE];
    (void)snprintf(bar, sizeof bar, times_s ? " %.3f s" : " %.0f",
                   times_s ? times_s[i] : (double)sections[i].bar + 1);
    if (!quote(KEY_SECTIONS, sections[i].name, bar, one)) return false;
    const bool is_bare = strlen(one) == strlen(sections[i].name) + strlen(bar);
    if (length + strlen(one) + strlen(", ") >= LINE_SIZE || (count > 1 && !is_bare)) return false;
    length = (size_t)(stpcpy(stpcpy(value + length, i ? ", " : ""), one) - value);
  }
  ListedSong song = {0};
  return read_back(KEY_SECTIONS, value, &song) && song.section_count == count;
}

bool quoting_put_file(FILE* stream, NamedFile file, Error* error) {
  char value[LINE_SIZE];
  if (!*file.path) return true;
  if (!quoting_file(file.key, file.path, file.routing, value)) {
    return fail(error, "%s: a set list cannot hold this name: rename the file", file.path);
  }
  return fprintf(stream, "\n%s = %s", key_name(file.key), value) > 0 || fail_for_memory(error);
}

bool quoting_note(const char* note, char value[LINE_SIZE]) {
  return quote(KEY_NOTES, note, "", value);
}
