#include "app/library/whole_list.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/edit/doubt_text.h"
#include "app/edit/list_edit.h"
#include "app/edit/quoting.h"
#include "setlist/keys.h"

static void put_file(FILE* stream, Key key, const char* typed, Routing routing) {
  char value[LINE_SIZE];
  if (*typed && quoting_file(key, typed, routing, value)) {
    (void)fprintf(stream, "%s = %s\n", key_name(key), value);
  }
}

// The library may name its files from another folder, so they are written anew.
static void put_files(FILE* stream, const ListedSong* song) {
  put_file(stream, KEY_CLIP, song->clip, song->clip_routing);
  for (const Stem* stem = song->stems; stem < song->stems + song->stem_count; stem++) {
    put_file(stream, KEY_STEM, stem->path, stem->routing);
  }
  put_file(stream, KEY_PART, song->part, (Routing){0});
  if (song->wants_no_part) (void)fprintf(stream, "%s = off\n", key_name(KEY_PART));
}

static void put_library_keys(FILE* stream, const ListedSong* song, const SetList* library,
                             const Paths* lines) {
  const ListedSong* known = &library->songs[song->library_number - 1];
  const int end = song->library_number < library->count ? known[1].line : lines->count + 1;
  for (Key key = 0; key < KEYS; key++) {
    const int line = -song->key_lines[key];
    if (line > 0 && line < known->line) (void)fprintf(stream, "%s\n", lines->at[line - 1]);
  }
  for (int number = known->line + 1; number < end; number++) {
    const char* line = lines->at[number - 1];
    const Key key = list_line_key(line);
    if (key == KEYS ? doubt_read(line).is_unsure : song->key_lines[key] < 0 && !key_is_file(key)) {
      (void)fprintf(stream, "%s\n", line);
    }
  }
}

static void put_list(FILE* stream, const ListText* text, const Paths* lines,
                     const Paths* library_lines) {
  const ListedSong* next = text->list.songs;
  bool is_from_library = false;
  for (int number = 1; number <= lines->count; number++) {
    const char* line = lines->at[number - 1];
    const Key key = list_line_key(line);
    const bool is_written = is_from_library && key < KEYS && (key_is_file(key) || key == KEY_SONG);
    if (!is_written && number != text->list.library_line) (void)fprintf(stream, "%s\n", line);
    if (next == text->list.songs + text->list.count || next->line != number) continue;
    is_from_library = next->library_number > 0;
    if (is_from_library) {
      put_files(stream, next);
      put_library_keys(stream, next, &text->library->list, library_lines);
    }
    next++;
  }
}

char* whole_list_text(const ListText* text, Error* error) {
  char* whole = NULL;
  size_t size = 0;
  Paths lines = {0};
  Paths library_lines = {0};
  FILE* stream = open_memstream(&whole, &size);
  bool is_made =
      stream && (!text->library || (list_text_lines(text, &lines, error) &&
                                    list_text_lines(text->library, &library_lines, error)));
  if (is_made && text->library) put_list(stream, text, &lines, &library_lines);
  if (is_made && !text->library) (void)fputs(text->text, stream);
  is_made = stream && !fclose(stream) && is_made;
  paths_free(&lines);
  paths_free(&library_lines);
  if (is_made) return whole;
  free(whole);
  fail_for_memory(error);
  return NULL;
}

bool whole_list_make(ListText* text, Error* error) {
  if (!text->library) return true;
  char* whole = whole_list_text(text, error);
  if (!whole) return false;
  free(text->text);
  text->text = whole;
  list_text_free(text->library);
  free(text->library);
  text->library = NULL;
  text->line_end = "\n";
  return list_text_parse(text, error);
}
