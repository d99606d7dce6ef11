#include "app/edit/list_text.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "midi/smf.h"
#include "setlist/clip_files.h"
#include "system/file.h"

static const char NEW_LIST[] =
    "then = next            ; at the end of a song, get the next one ready\n"
    "start-on = count-in    ; and start it only when it is counted in";
static const char LINE_SEPARATOR[] = "\u2028";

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

static const char* skip_lines(const char* text, int count) {
  for (; count > 0 && *text; count--) line_size(text, &text);
  return text;
}

char* list_text_copy(const ListText* text, int first, int count, Error* error) {
  const char* start = skip_lines(text->text, first - 1);
  const char* last = skip_lines(start, count - 1);
  char* copy = strndup(start, (size_t)(last - start) + line_size(last, &(const char*){NULL}));
  if (!copy) fail_for_memory(error);
  return copy;
}

static void put_lines(FILE* stream, const char* lines, const char* line_end) {
  for (bool is_last = false; !is_last;) {
    const char* line = lines;
    const size_t size = line_size(line, &lines);
    (void)fprintf(stream, "%.*s%s", (int)size, line, line_end);
    is_last = !line[size];
  }
}

bool list_text_splice(ListText* text, int first, int count, const char* lines, Error* error) {
  char* written = NULL;
  size_t size = 0;
  FILE* stream = open_memstream(&written, &size);
  if (!stream) return fail_for_memory(error);
  const char* start = skip_lines(text->text, first - 1);
  const bool lacks_end = lines && start > text->text && !*start && !strchr("\r\n", start[-1]);
  (void)fprintf(stream, "%.*s%s", (int)(start - text->text), text->text,
                lacks_end ? text->line_end : "");
  if (lines) put_lines(stream, lines, text->line_end);
  (void)fputs(skip_lines(start, count), stream);
  const bool whole = !fclose(stream) && written;
  free(whole ? text->text : written);
  if (whole) text->text = written;
  return whole || fail_for_memory(error);
}

bool list_text_append(ListText* text, const char* lines, Error* error) {
  return (!*text->text || list_text_splice(text, INT_MAX, 0, "", error)) &&
         list_text_splice(text, INT_MAX, 0, lines, error);
}

static bool is_plain_utf8(const char* path, const char* text) {
  FileBytes file;
  file_read(path, MOST_LIST_BYTES, &file);
  free(file.bytes);
  return !file.size || file.size == strlen(text);
}

bool list_text_read(ListText* text, const char* path, Error* error) {
  if (file_kind_by_name(path) != FILE_TEXT || file_is_folder(path)) {
    return fail(error, "a set list is a text file, such as gig.txt, and comes first");
  }
  text_copy(text->path, PATH_SIZE, path);
  text->text = file_is_there(path) ? set_list_text(path, error) : strdup("");
  if (!text->text) return false;
  text->has_mark = !is_plain_utf8(path, text->text);
  text->line_end = strstr(text->text, "\r\n") ? "\r\n" : strchr(text->text, '\r') ? "\r" : "\n";
  return (*text->text || list_text_append(text, NEW_LIST, error)) &&
         set_list_parse_text(text->text, &text->list, &text->defaults, error);
}

bool list_text_parse(ListText* text, Error* error) {
  SetList list;
  Error cause = {.text = "it would be larger than the limit of 1 MiB"};
  if (strlen(text->text) >= MOST_LIST_BYTES - strlen("\uFEFF") ||
      !set_list_parse_text(text->text, &list, &text->defaults, &cause)) {
    return fail(error, "%s is left as it was, since then: %s", file_name(text->path), cause.text);
  }
  set_list_free(&text->list);
  text->list = list;
  return true;
}

int list_text_find_song(const ListText* text, const char* wanted, Error* error) {
  const SetList* list = &text->list;
  char* end = NULL;
  const long number = strtol(wanted, &end, 10);
  if (!*end && number >= 1 && number <= list->count) return (int)number - 1;
  int found = -1;
  int matches = 0;
  for (int i = 0; i < list->count; i++) {
    if (!strcasecmp(list->songs[i].name, wanted)) return i;
    if (!strncasecmp(list->songs[i].name, wanted, strlen(wanted))) found = i, matches++;
  }
  if (matches == 1) return found;
  fail(error, "%s has %s song \"%s\": give a title, or a number from 1 to %d", text->path,
       matches ? "more than one" : "no", wanted, list->count);
  return -1;
}

bool list_text_add_midi(ListText* text, const char* path, const Sequence* score, Error* error) {
  char* bytes = NULL;
  size_t size = 0;
  FILE* stream = open_memstream(&bytes, &size);
  if (!stream) return fail_for_memory(error);
  const char* cause = smf_write_score(stream, score);
  if (!fclose(stream) && !cause) return file_changes_add(&text->files, path, bytes, size, error);
  free(bytes);
  return cause ? fail(error, "cannot write %s: %s", path, cause) : fail_for_memory(error);
}

char* list_text_as_saved(const ListText* text, Error* error) {
  char* bytes = NULL;
  if (asprintf(&bytes, "%s%s", text->has_mark ? "\uFEFF" : "", text->text) >= 0) return bytes;
  fail_for_memory(error);
  return NULL;
}

void list_text_free(ListText* text) {
  free(text->text);
  set_list_free(&text->list);
  text->text = NULL;
  file_changes_free(&text->files);
}
