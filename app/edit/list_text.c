#include "app/edit/list_text.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "host-test/complain.h"
#include "host-test/safe_file.h"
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

int list_text_lines(const ListText* text) {
  int count = 0;
  for (const char* line = text->text; *line; count++) line_size(line, &line);
  return count;
}

char* list_text_copy(const ListText* text, int first, int count) {
  const char* start = skip_lines(text->text, first - 1);
  const char* last = skip_lines(start, count - 1);
  char* copy = strndup(start, (size_t)(last - start) + line_size(last, &(const char*){NULL}));
  if (!copy) complain("out of memory");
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

bool list_text_splice(ListText* text, int first, int count, const char* lines) {
  char* written = NULL;
  size_t size = 0;
  FILE* stream = open_memstream(&written, &size);
  if (!stream) return complain("out of memory");
  const char* start = skip_lines(text->text, first - 1);
  const bool lacks_end = lines && start > text->text && !*start && !strchr("\r\n", start[-1]);
  (void)fprintf(stream, "%.*s%s", (int)(start - text->text), text->text,
                lacks_end ? text->line_end : "");
  if (lines) put_lines(stream, lines, text->line_end);
  (void)fputs(skip_lines(start, count), stream);
  const bool whole = !fclose(stream) && written;
  free(whole ? text->text : written);
  if (whole) text->text = written;
  return whole || complain("out of memory");
}

bool list_text_append(ListText* text, const char* lines) {
  return (!*text->text || list_text_splice(text, INT_MAX, 0, "")) &&
         list_text_splice(text, INT_MAX, 0, lines);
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
  text_copy(text->path, PATH_SIZE, path);
  text->text = file_is_there(path) ? set_list_text(path, error) : strdup("");
  if (!text->text) return false;
  text->has_mark = !is_plain_utf8(path, text->text);
  text->line_end = strstr(text->text, "\r\n") ? "\r\n" : strchr(text->text, '\r') ? "\r" : "\n";
  return (*text->text || list_text_append(text, NEW_LIST) || fail_with(error, "out of memory")) &&
         set_list_parse_text(text->text, &text->list, &text->defaults, error);
}

bool list_text_parse(ListText* text) {
  SetList list;
  LoadError error = {"it would be larger than the limit of 1 MiB"};
  if (strlen(text->text) >= MOST_LIST_BYTES - strlen("\uFEFF") ||
      !set_list_parse_text(text->text, &list, &text->defaults, &error)) {
    return complain("%s is left as it was, since then: %s", file_name(text->path), error.text);
  }
  set_list_free(&text->list);
  text->list = list;
  return true;
}

bool list_text_open(ListText* text, const char* path) {
  LoadError error = {"there is no such file"};
  return (file_is_there(path) && list_text_read(text, path, &error)) ||
         complain("%s: %s", path, error.text);
}

int list_text_find_song(const ListText* text, const char* wanted) {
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
  complain("%s has %s song \"%s\": give a title, or a number from 1 to %d", text->path,
           matches ? "more than one" : "no", wanted, list->count);
  return -1;
}

static bool write_out(SafeFile* safe, const ListFile* file) {
  if (!file->bytes) return true;
  if (!safe_file_open(safe, file->path)) return false;
  (void)fwrite(file->bytes, 1, file->size, safe->file);
  return safe_file_flush(safe);
}

// All are written out before any takes its place, so that a full disk changes none.
bool list_text_write(ListText* text) {
  SafeFile list_file = {0};
  SafeFile others[LIST_FILES] = {0};
  bool written = list_text_parse(text) && safe_file_open(&list_file, text->path);
  if (written) (void)fprintf(list_file.file, "%s%s", text->has_mark ? "\uFEFF" : "", text->text);
  written = written && safe_file_flush(&list_file);
  for (int i = 0; i < LIST_FILES; i++) written = written && write_out(&others[i], &text->files[i]);
  for (int i = 0; i < LIST_FILES; i++) written = safe_file_close(&others[i], written);
  written = safe_file_close(&list_file, written);
  for (const ListFile* file = text->files; written && file < text->files + LIST_FILES; file++) {
    if (*file->path && !file->bytes) (void)remove(file->path);
  }
  return written;
}

void list_text_free(ListText* text) {
  free(text->text);
  set_list_free(&text->list);
  text->text = NULL;
  for (int i = 0; i < LIST_FILES; i++) {
    free(text->files[i].bytes);
    text->files[i] = (ListFile){0};
  }
}
