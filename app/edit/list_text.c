#include "app/edit/list_text.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "midi/smf.h"
#include "setlist/clip_files.h"
#include "setlist/keys.h"
#include "setlist/library.h"
#include "setlist/values.h"
#include "system/file.h"

static const char NEW_LIST[] =
    "live = drums           ; who plays tonight: their stems are left out\n"
    "then = next            ; at the end of a song, get the next one ready\n"
    "start-on = count-in    ; and start it only when it is counted in";
static const char NEW_LIBRARY[] =
    LIBRARY_MARK " = 1   ; every song that the band has. Set lists choose from them by title";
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

bool list_text_lines(const ListText* text, Paths* lines, Error* error) {
  char* plain = strdup(text->text);
  bool is_whole = plain != NULL;
  if (plain) set_list_make_plain(plain);
  for (char* rest = plain; is_whole && rest && *rest;) {
    is_whole = paths_add(lines, strsep(&rest, "\n"));
  }
  free(plain);
  return is_whole || fail_for_memory(error);
}

Key list_line_key(const char* line) {
  char name[NAME_SIZE];
  const size_t size = strcspn(line, "=:");
  if (set_list_is_comment(line) || !line[size] || size >= sizeof name) return KEYS;
  text_copy(name, size + 1, line);
  return key_of(value_unquote(name), line + size + 1);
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
  file_read(path, strlen(text) + 1, &file);
  free(file.bytes);
  return !file.size || file.size == strlen(text);
}

bool list_text_read_alone(ListText* text, const char* path, ListUse use, Error* error) {
  if (file_kind_by_name(path) != FILE_TEXT || file_is_folder(path)) {
    return fail(error, "a set list is a text file, such as gig.txt, and comes first");
  }
  text_copy(text->path, PATH_SIZE, path);
  text->use = use;
  text->stamp = file_stamp(path);
  text->text = file_is_there(path) ? set_list_text(path, use, error) : strdup("");
  if (!text->text) return false;
  text->has_mark = !is_plain_utf8(path, text->text);
  text->line_end = strstr(text->text, "\r\n") ? "\r\n" : strchr(text->text, '\r') ? "\r" : "\n";
  return (*text->text || list_text_append(text, use == AS_LIST ? NEW_LIST : NEW_LIBRARY, error)) &&
         ((text->old_text = strdup(text->text)) || fail_for_memory(error)) &&
         set_list_parse_text(text->text, use, &text->list, &text->defaults, error);
}

bool list_text_open_library(ListText* text, const char* path, Error* error) {
  text->library = calloc(1, sizeof *text->library);
  return text->library ? list_text_read_alone(text->library, path, AS_LIBRARY, error)
                       : fail_for_memory(error);
}

bool list_text_read(ListText* text, const char* path, Error* error) {
  char library[PATH_SIZE];
  SetList* list = &text->list;
  if (!list_text_read_alone(text, path, AS_LIST, error)) return false;
  return !*list->library ||
         (library_find(path, list, library, error) &&
          (list_text_open_library(text, library, error) || library_failed(list, error)) &&
          library_apply(&text->library->list, list, error));
}

bool list_text_parse(ListText* text, Error* error) {
  SetList list = {0};
  Error cause;
  const int mebibytes = set_list_most_mebibytes(text->use);
  fail(&cause, "it would be larger than the limit of %d MiB", mebibytes);
  if (strlen(text->text) + strlen("\uFEFF") >= (size_t)mebibytes << 20 ||
      !set_list_parse_text(text->text, text->use, &list, &text->defaults, &cause) ||
      (text->library && *list.library && !library_apply(&text->library->list, &list, &cause))) {
    set_list_free(&list);
    return fail(error, "%s is left as it was, since then: %s", file_name(text->path), cause.text);
  }
  set_list_free(&text->list);
  text->list = list;
  return true;
}

static bool go_together(Key a, Key b) {
  return a == b || (key_owner(a) == OF_GRID && key_owner(b) == OF_GRID) ||
         (a == KEY_STEM && b == KEY_CLIP);
}

ListText* list_text_home(ListText* text, int* song, Key key) {
  const ListedSong* listed = &text->list.songs[*song];
  if (listed->library_number <= 0 || key_owner(key) == OF_GIG) return text;
  for (Key other = 0; other < KEYS; other++) {
    if (go_together(key, other) && song_states(listed, other)) return text;
  }
  *song = listed->library_number - 1;
  return text->library;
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
  if (!fclose(stream) && !cause) {
    FileChange* earlier = file_changes_find(&text->files, path);
    if (!earlier) return file_changes_add(&text->files, path, bytes, size, error);
    free(earlier->bytes);
    earlier->bytes = bytes;
    earlier->size = size;
    return true;
  }
  free(bytes);
  return cause ? fail(error, "cannot write %s: %s", path, cause) : fail_for_memory(error);
}

bool list_text_add_changed(const ListText* text, FileChanges* files, Error* error) {
  if (text->stamp && !strcmp(text->text, text->old_text)) return true;
  char* bytes = list_text_as_saved(text, error);
  return bytes && file_changes_add(files, text->path, bytes, strlen(bytes), error);
}

char* list_text_as_saved(const ListText* text, Error* error) {
  char* bytes = NULL;
  if (asprintf(&bytes, "%s%s", text->has_mark ? "\uFEFF" : "", text->text) >= 0) return bytes;
  fail_for_memory(error);
  return NULL;
}

static void free_one(ListText* text) {
  free(text->text);
  free(text->old_text);
  set_list_free(&text->list);
  text->text = text->old_text = NULL;
  file_changes_free(&text->files);
}

void list_text_free(ListText* text) {
  free_one(text);
  if (text->library) free_one(text->library);
  free(text->library);
  text->library = NULL;
}
