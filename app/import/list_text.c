#include "app/import/list_text.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/numbers.h"
#include "base/text.h"
#include "host-test/complain.h"
#include "host-test/safe_file.h"
#include "setlist/clip_files.h"
#include "setlist/keys.h"
#include "setlist/values.h"

static const char NEW_LIST[] =
    "then = next            ; at the end of a song, get the next one ready\n"
    "start-on = count-in    ; and start it only when it is counted in\n";
static const char LINE_SEPARATOR[] = "\u2028";

static bool parse(const char* text, SetList* list, LoadError* error) {
  return set_list_parse((const uint8_t*)text, strlen(text), WESTERN, list, error);
}

// One more song, with no keys of its own, shows what the defaults are.
static bool read_songs(ListText* text, LoadError* error) {
  char* longer = NULL;
  if (asprintf(&longer, "%s\n[Another]", text->text) < 0) return fail_with(error, "out of memory");
  const bool read = parse(longer, &text->list, error);
  if (read) text->defaults = text->list.songs[--text->list.count];
  free(longer);
  return read;
}

// A line's size without its end, which is any that the parser knows; and where the next begins.
static size_t line_size(const char* line, const char** next) {
  size_t size = 0;
  const size_t separator = strlen(LINE_SEPARATOR);
  while (!strchr("\r\n", line[size]) && strncmp(line + size, LINE_SEPARATOR, separator) != 0) {
    size++;
  }
  const char* end = line + size;
  *next = end + (!*end ? 0 : !strncmp(end, "\r\n", 2) ? 2 : strchr("\r\n", *end) ? 1 : separator);
  return size;
}

static bool take_stream(ListText* text, FILE* stream, char* const* written) {
  const bool whole = !fclose(stream) && *written;
  free(whole ? text->text : *written);
  if (whole) text->text = *written;
  return whole;
}

// After an empty line.
static bool append(ListText* text, const char* lines) {
  char* written = NULL;
  size_t size = 0;
  FILE* stream = open_memstream(&written, &size);
  if (!stream) return false;
  const size_t length = strlen(text->text);
  if (length) {
    const bool is_ended = strchr("\r\n", text->text[length - 1]) != NULL;
    (void)fprintf(stream, "%s%s%s", text->text, is_ended ? "" : text->line_end, text->line_end);
  }
  for (const char* next = lines; *lines; lines = next) {
    const int line = (int)line_size(lines, &next);
    (void)fprintf(stream, "%.*s%s", line, lines, text->line_end);
  }
  return take_stream(text, stream, &written);
}

static bool is_plain_utf8(const char* path, const char* text) {
  FileBytes file;
  file_read(path, MOST_LIST_BYTES, &file);
  free(file.bytes);
  return !file.size || file.size == strlen(text);
}

bool list_text_read(ListText* text, const char* path, LoadError* error) {
  if (file_kind_by_name(path) != FILE_TEXT || file_is_folder(path)) {
    return fail_with(error, "a set list is a text file, such as gig.txt, and comes first");
  }
  text->path = path;
  text->text = file_is_there(path) ? set_list_text(path, error) : strdup("");
  if (!text->text) return false;
  text->has_mark = !is_plain_utf8(path, text->text);
  text->line_end = strstr(text->text, "\r\n") ? "\r\n" : strchr(text->text, '\r') ? "\r" : "\n";
  return (*text->text || append(text, NEW_LIST) || fail_with(error, "out of memory")) &&
         read_songs(text, error);
}

bool list_text_add_song(ListText* text, const char* title, const char* lines) {
  char name[NAME_SIZE];
  text_copy(name, sizeof name, title);
  set_list_make_plain(name);
  for (char* at = name; *at; at++) {
    if (*at == '[') *at = '(';
    if (*at == ']') *at = ')';
    if (*at == '\n') *at = ' ';
  }
  char copy[NAME_SIZE];
  text_copy(copy, sizeof copy, name);
  const char* heading = *value_unquote(copy) ? name : "Untitled";
  char* song = NULL;
  if (asprintf(&song, "[%s]\n%s", heading, lines) < 0) return false;
  const bool added = append(text, song);
  free(song);
  return added;
}

// The value is what lies between the sign and any comment, without the spaces around it.
static void put_with_value(FILE* stream, const char* line, const char* value, size_t size) {
  size_t start = strcspn(line, "=:") + 1;
  start += strspn(line + start, " \t");
  size_t end = start;
  while (end < size && line[end] != ';' && line[end] != '#') end++;
  while (end > start && strchr(" \t", line[end - 1])) end--;
  (void)fprintf(stream, "%.*s%s%.*s", (int)start, line, value, (int)(size - end), line + end);
}

static const char* value_for_line(const ListedSong* song, const KeyValues* values, int number) {
  for (Key key = 0; number > song->line && key < KEYS; key++) {
    if (song->key_lines[key] == number && *values->of[key]) return values->of[key];
  }
  return NULL;
}

static int last_line_of(const ListedSong* song) {
  int last = song->line;
  for (Key key = 0; key < KEYS; key++) last = max_int(last, song->key_lines[key]);
  return last;
}

bool list_text_edit(ListText* text, const ListedSong* song, const KeyValues* values) {
  char* written = NULL;
  size_t written_size = 0;
  FILE* stream = open_memstream(&written, &written_size);
  if (!stream) return false;
  const int last = last_line_of(song);
  const char* next = NULL;
  int number = 1;
  for (const char* line = text->text; *line; line = next, number++) {
    const size_t size = line_size(line, &next);
    const bool is_note = size == strlen(UNSURE_NOTE) && !strncmp(line, UNSURE_NOTE, size);
    if (is_note && number > song->line && number < last) continue;
    const char* value = value_for_line(song, values, number);
    if (value) {
      put_with_value(stream, line, value, size);
    } else {
      (void)fwrite(line, 1, size, stream);
    }
    for (Key key = 0; number == last && key < KEYS; key++) {
      if (!*values->of[key] || song->key_lines[key] > song->line) continue;
      (void)fprintf(stream, "%s%s = %s", text->line_end, key_name(key), values->of[key]);
    }
    (void)fwrite(line + size, 1, (size_t)(next - line) - size, stream);
  }
  return take_stream(text, stream, &written);
}

bool list_text_write(const ListText* text) {
  SetList list;
  LoadError error;
  if (!parse(text->text, &list, &error)) {
    return complain("%s is left as it was, since then: %s", text->path, error.text);
  }
  set_list_free(&list);
  SafeFile safe;
  const bool opened = safe_file_open(&safe, text->path);
  if (opened) (void)fprintf(safe.file, "%s%s", text->has_mark ? "\uFEFF" : "", text->text);
  return safe_file_close(&safe, opened && safe_file_flush(&safe));
}

void list_text_free(ListText* text) {
  free(text->text);
  set_list_free(&text->list);
  text->text = NULL;
}
