#include "app/library/whole_list.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/edit/doubt_text.h"
#include "app/edit/list_edit.h"
#include "app/edit/quoting.h"
#include "setlist/keys.h"

// The library may name its files from another folder, so they are written anew, under the heading.
static bool put_files(FILE* stream, const ListedSong* song, Error* error) {
  bool put = true;
  for (int i = 0; put && i < song_file_count(song); i++) {
    put = quoting_put_file(stream, song_named_file(song, i), error);
  }
  (void)fprintf(stream, song->wants_no_part ? "\n%s = off\n" : "\n", key_name(KEY_PART));
  return put;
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

static bool put_list(FILE* stream, const ListText* text, const Paths* lines,
                     const Paths* library_lines, Error* error) {
  const ListedSong* next = text->list.songs;
  bool is_from_library = false;
  for (int number = 1; number <= lines->count; number++) {
    const char* line = lines->at[number - 1];
    const Key key = list_line_key(line);
    const bool is_heading = next < text->list.songs + text->list.count && next->line == number;
    if (is_heading) is_from_library = next->library_number > 0;
    if (is_heading && is_from_library) {
      (void)fputs(line, stream);
      if (!put_files(stream, next, error)) return false;
      put_library_keys(stream, next, &text->library->list, library_lines);
    } else if (number != text->list.library_line &&
               !(is_from_library && key < KEYS && (key_is_file(key) || key == KEY_SONG))) {
      (void)fprintf(stream, "%s\n", line);
    }
    next += is_heading;
  }
  return true;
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
  const bool is_put =
      !is_made || !text->library || put_list(stream, text, &lines, &library_lines, error);
  if (is_made && !text->library) (void)fputs(text->text, stream);
  is_made = stream && !fclose(stream) && is_made;
  paths_free(&lines);
  paths_free(&library_lines);
  if (is_made && is_put) return whole;
  free(whole);
  if (is_put) fail_for_memory(error);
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
