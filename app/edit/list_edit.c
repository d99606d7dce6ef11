#include "app/edit/list_edit.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/edit/doubt_text.h"
#include "app/edit/quoting.h"
#include "base/numbers.h"
#include "base/text.h"
#include "setlist/clip_files.h"
#include "setlist/keys.h"

typedef enum { LINE_EMPTY, LINE_COMMENT, LINE_OTHER } LineKind;

typedef struct {
  int first, last;
} Lines;

// As the parser sees it, to be freed; or NULL.
static char* plain_line(const ListText* text, int number, Error* error) {
  char* line = list_text_copy(text, number, 1, error);
  if (line) set_list_make_plain(line);
  return line;
}

static LineKind kind_of(const ListText* text, int number, Error* error) {
  char* line = number > 0 ? plain_line(text, number, error) : NULL;
  const LineKind kind = !line || !line[strspn(line, " ")] ? LINE_EMPTY
                        : set_list_is_comment(line)       ? LINE_COMMENT
                                                          : LINE_OTHER;
  free(line);
  return kind;
}

static bool gives_key(const ListText* text, int number, Key key, Error* error) {
  char* line = plain_line(text, number, error);
  const bool gives = line && list_line_key(line) == key;
  free(line);
  return gives;
}

// From its heading to its last key.
static Lines keys_of(const ListText* text, int number) {
  const ListedSong* song = &text->list.songs[number];
  Lines lines = {song->line, song->line};
  for (Key key = 0; key < KEYS; key++) lines.last = max_int(lines.last, song->key_lines[key]);
  return lines;
}

// With the comments that touch it. Those that touch two songs are the first's, and those at the top
// of the file are no song's.
static Lines block_of(const ListText* text, int song, Error* error) {
  Lines lines = keys_of(text, song);
  int above = lines.first - 1;
  while (kind_of(text, above, error) == LINE_COMMENT) above--;
  if (above && kind_of(text, above, error) == LINE_EMPTY) lines.first = above + 1;
  while (kind_of(text, lines.last + 1, error) == LINE_COMMENT) lines.last++;
  return lines;
}

// Puts a text in place of the part of a line before its comment, from the value or the heading on.
// With no text, only the comment is left.
static bool rewrite(ListText* text, int number, Key key, const char* with, Error* error) {
  char* typed = list_text_copy(text, number, 1, error);
  char* plain = plain_line(text, number, error);
  char* changed = NULL;
  bool done = false;
  if (typed && plain) {
    const char* line = strlen(typed) == strlen(plain) ? typed : plain;
    size_t start = key == KEYS ? 0 : strcspn(plain, "=:") + 1;
    start += strspn(plain + start, " ");
    const char* comment =
        key == KEYS ? set_list_heading_end(plain) + 1 : key_find_comment(key, plain + start);
    size_t end = (size_t)(comment - plain);
    while (with && end > start && plain[end - 1] == ' ') end--;
    const char* gap = with && key != KEYS && plain[end] && plain[end] != ' ' ? " " : "";
    done = asprintf(&changed, "%.*s%s%s%s", with ? (int)start : 0, line, with ? with : "", gap,
                    line + end) >= 0 &&
           list_text_splice(text, number, 1, *changed ? changed : NULL, error);
  }
  free(typed);
  free(plain);
  free(changed);
  return done;
}

static bool insert_key(ListText* text, int number, Key key, const char* value, Error* error) {
  char line[LINE_SIZE + NAME_SIZE];
  (void)snprintf(line, sizeof line, "%s = %s", key_name(key), value);
  return list_text_splice(text, number, 0, line, error);
}

bool list_edit_key(ListText* text, int song, Key key, const Paths* values, Error* error) {
  const Lines lines = keys_of(text, song);
  const int own_last = text->list.songs[song].key_lines[key];
  const int last = own_last > lines.first ? own_last : lines.last;
  int old = 0;
  for (int number = lines.first + 1; number <= last; number++) {
    old += gives_key(text, number, key, error);
  }
  bool done = true;
  for (int i = values->count - 1; done && i >= old; i--) {
    done = insert_key(text, last + 1, key, values->at[i], error);
  }
  for (int number = last; done && old; number--) {
    if (!gives_key(text, number, key, error)) continue;
    old--;
    done = rewrite(text, number, key, old < values->count ? values->at[old] : NULL, error);
  }
  return done && list_text_parse(text, error);
}

bool list_edit_values(ListText* text, int song, const KeyValues* values, Error* error) {
  for (Key key = 0; key < KEYS; key++) {
    char* value = (char*)values->of[key];
    if (*value && !list_edit_key(text, song, key, &(Paths){&value, 1}, error)) return false;
  }
  return true;
}

bool list_edit_files(ListText* text, int song, Key key, const Stem* files, int count,
                     Error* error) {
  Paths values = {0};
  bool done = true;
  for (const Stem* file = files; done && file < files + count; file++) {
    char value[LINE_SIZE];
    done =
        quoting_file(key, file->path, file->routing, value)
            ? paths_add(&values, value) || fail_for_memory(error)
            : fail(error, "%.200s: a set list cannot hold this name: rename the file", file->path);
  }
  done = done && list_edit_key(text, song, key, &values, error);
  paths_free(&values);
  return done;
}

bool list_edit_audio(ListText* text, int song, const Stem* files, int count, Error* error) {
  const bool has_clip = file_kind_by_name(text->list.songs[song].clip) == FILE_AUDIO;
  if (count - has_clip > MOST_STEMS) {
    return fail(error, "a song may have only %d stems", MOST_STEMS);
  }
  return (!has_clip || list_edit_files(text, song, KEY_CLIP, files, 1, error)) &&
         list_edit_files(text, song, KEY_STEM, files + has_clip, count - has_clip, error);
}

bool list_edit_file(ListText* text, int song, Key key, const char* path, Error* error) {
  Stem file = {0};
  return list_name_file(text, path, &file, error) &&
         list_edit_files(text, song, key, &file, 1, error);
}

bool list_name_file(const ListText* text, const char* path, Stem* file, Error* error) {
  char typed[PATH_SIZE];
  if (!file_as_typed(text->path, path, typed) || strchr(typed, '\\') ||
      strlen(typed) >= sizeof file->path) {
    return fail(error, "%s: a set list cannot hold this name: rename the file", path);
  }
  text_copy(file->path, sizeof file->path, typed);
  return true;
}

// It goes with the other keys there, or if there are none, just before the first song.
bool list_edit_top(ListText* text, const char* name, int line, const char* value, Error* error) {
  if (line) return rewrite(text, line, KEY_LIVE, value, error) && list_text_parse(text, error);
  int first = text->list.library_line ? text->list.library_line + 1 : INT_MAX;
  for (Key key = 0; !text->list.library_line && key < KEYS; key++) {
    if (text->defaults.key_lines[key]) first = min_int(first, text->defaults.key_lines[key]);
  }
  const bool is_alone = first == INT_MAX && text->list.count;
  char lines[LINE_SIZE];
  (void)snprintf(lines, sizeof lines, is_alone ? "%s = %s\n" : "%s = %s", name, value);
  return list_text_splice(text, is_alone ? block_of(text, 0, error).first : first, 0, lines,
                          error) &&
         list_text_parse(text, error);
}

bool list_edit_sections(ListText* text, int song, const Section* sections, const double* times_s,
                        int count, Error* error) {
  enum { MOST_A_LINE = 8 };
  Paths values = {0};
  bool done = true;
  for (int first = 0, taken = 0; done && first < count; first += taken) {
    char value[LINE_SIZE];
    taken = min_int(count - first, MOST_A_LINE);
    while (taken &&
           !quoting_sections(sections + first, times_s ? times_s + first : NULL, taken, value)) {
      taken--;
    }
    done = taken ? paths_add(&values, value) || fail_for_memory(error)
                 : fail(error, "a set list cannot hold the section \"%s\"", sections[first].name);
  }
  done = done && list_edit_key(text, song, KEY_SECTIONS, &values, error);
  paths_free(&values);
  return done;
}

bool list_edit_title(ListText* text, int song, const char* title, Error* error) {
  char heading[LINE_SIZE];
  quoting_title(title, heading);
  return rewrite(text, text->list.songs[song].line, KEYS, heading, error) &&
         list_text_parse(text, error);
}

// An empty line goes with them, if it would be left beside another or at an end of the file.
static bool take_out(ListText* text, Lines lines, Error* error) {
  if (kind_of(text, lines.first - 1, error) == LINE_EMPTY &&
      kind_of(text, lines.last + 1, error) == LINE_EMPTY) {
    if (lines.first > 1) {
      lines.first--;
    } else {
      lines.last++;
    }
  }
  return list_text_splice(text, lines.first, lines.last - lines.first + 1, NULL, error) &&
         list_text_parse(text, error);
}

static bool put_between_empty_lines(ListText* text, int number, const char* lines, Error* error) {
  const bool needs_above = kind_of(text, number - 1, error) != LINE_EMPTY;
  return (kind_of(text, number, error) == LINE_EMPTY ||
          list_text_splice(text, number, 0, "", error)) &&
         list_text_splice(text, number, 0, lines, error) &&
         (!needs_above || list_text_splice(text, number, 0, "", error)) &&
         list_text_parse(text, error);
}

bool list_edit_move(ListText* text, int song, int to, Error* error) {
  if (song == to) return true;
  const Lines block = block_of(text, song, error);
  char* lines = list_text_copy(text, block.first, block.last - block.first + 1, error);
  const bool moved = lines && take_out(text, block, error) &&
                     put_between_empty_lines(text,
                                             to < song ? block_of(text, to, error).first
                                                       : block_of(text, to - 1, error).last + 1,
                                             lines, error);
  free(lines);
  return moved;
}

bool list_edit_remove(ListText* text, int song, Error* error) {
  return take_out(text, keys_of(text, song), error);
}

bool list_edit_make_sure(ListText* text, int song, Error* error) {
  const int first = text->list.songs[song].line;
  bool done = true;
  for (int number = block_of(text, song, error).last; done && number > first; number--) {
    char* line = plain_line(text, number, error);
    done = line && (!doubt_read(line).is_unsure || list_text_splice(text, number, 1, NULL, error));
    free(line);
  }
  return done && list_text_parse(text, error);
}
