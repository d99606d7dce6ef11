#include "app/library/moving_in.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/edit/doubt_text.h"
#include "app/edit/list_edit.h"
#include "app/edit/list_paths.h"
#include "app/edit/quoting.h"
#include "app/library/list_files.h"
#include "base/text.h"
#include "setlist/clip_files.h"
#include "setlist/keys.h"
#include "system/file.h"
#include "system/safe_file.h"

enum { NUMBER_SIZE = sizeof " (4000)" };

// A list's new text is written beside its old lines.
typedef struct {
  ListText *text, *library;
  Paths lines;
  FILE* stream;
} Move;

static bool has_title(const SetList* library, const char* title) {
  for (int i = 0; i < library->count; i++) {
    if (texts_look_alike(library->songs[i].name, title)) return true;
  }
  return false;
}

void library_free_title(const SetList* library, const char* wanted, char title[NAME_SIZE]) {
  text_copy(title, NAME_SIZE, wanted);
  for (int number = 2; has_title(library, title); number++) {
    text_copy(title, NAME_SIZE - NUMBER_SIZE, wanted);
    (void)sprintf(title + strlen(title), " (%d)", number);
  }
}

// These are facts of a recording, even where they stand above the first song.
static bool is_of_recording(Key key) { return key_owner(key) == OF_GRID || key == KEY_SPLIT; }

static bool is_same_song(const ListedSong* known, const ListedSong* song) {
  char start[NAME_SIZE - NUMBER_SIZE];
  text_copy(start, sizeof start, song->name);
  const bool is_numbered =
      !strncmp(known->name, start, strlen(start)) && !strncmp(known->name + strlen(start), " (", 2);
  bool is_same = !strcmp(known->clip, song->clip) && known->stem_count == song->stem_count &&
                 (is_numbered || texts_look_alike(known->name, song->name));
  for (int i = 0; is_same && i < song->stem_count; i++) {
    is_same = !strcmp(known->stems[i].path, song->stems[i].path);
  }
  for (Key key = 0; is_same && key < KEYS; key++) {
    is_same = !is_of_recording(key) || key_is_same(key, known, song);
  }
  return is_same;
}

static bool differs(Key key, const ListedSong* known, const ListedSong* song) {
  for (int i = 0; key == KEY_STEM && i < song->stem_count; i++) {
    if (!routings_are_same(known->stems[i].routing, song->stems[i].routing)) return true;
  }
  if (key == KEY_CLIP) return !routings_are_same(known->clip_routing, song->clip_routing);
  return key != KEY_STEM && !key_is_same(key, known, song) &&
         (song_states(song, key) || song_states(known, key));
}

static int end_line(const Move* move, int number) {
  const SetList* list = &move->text->list;
  return number + 1 < list->count ? list->songs[number + 1].line : move->lines.count + 1;
}

static const char* line_at(const Move* move, int number) { return move->lines.at[number - 1]; }

static bool append_line(ListText* text, const char* line, Error* error) {
  return list_text_splice(text, INT_MAX, 0, line, error);
}

static bool name_from_library(void* library, const char* path, char typed[PATH_SIZE],
                              Error* error) {
  return file_as_typed(((const ListText*)library)->path, path, typed) ||
         fail(error, "the path of %.100s is too long", file_name(path));
}

static bool copy_to_library(const Move* move, int number, Error* error) {
  const ListedSong* song = &move->text->list.songs[number];
  ListText* library = move->library;
  char title[NAME_SIZE];
  char heading[LINE_SIZE];
  library_free_title(&library->list, song->name, title);
  quoting_title(title, heading);
  bool done = list_text_append(library, heading, error);
  for (int line = song->line + 1; done && line < end_line(move, number); line++) {
    const Key key = list_line_key(line_at(move, line));
    const bool goes =
        key < KEYS ? key_owner(key) != OF_GIG : doubt_read(line_at(move, line)).is_unsure;
    done = !goes || append_line(library, line_at(move, line), error);
  }
  for (Key key = 0; done && key < KEYS; key++) {
    done = !is_of_recording(key) || !song->key_lines[key] || song_states(song, key) ||
           append_line(library, line_at(move, song->key_lines[key]), error);
  }
  return done && list_text_parse(library, error) &&
         (files_are_side_by_side(move->text->path, library->path) ||
          list_paths_change_song(library, library->list.count - 1, move->text->path,
                                 name_from_library, library, error));
}

// What this list has otherwise than the library stays in it. An empty value undoes the library's.
static void write_entry(const Move* move, int number, const ListedSong* known, bool is_new) {
  const ListedSong* song = &move->text->list.songs[number];
  (void)fprintf(move->stream, "%s\n", line_at(move, song->line));
  char title[LINE_SIZE];
  if (strcmp(known->name, song->name) != 0 && quoting_note(known->name, title)) {
    (void)fprintf(move->stream, "%s = %s\n", key_name(KEY_SONG), title);
  }
  for (Key key = 0; !is_new && key < KEYS; key++) {
    if (song_states(song, key) || !differs(key, known, song)) continue;
    (void)fprintf(move->stream, "%s =\n", key_name(key));
  }
  for (int line = song->line + 1; line < end_line(move, number); line++) {
    const Key key = list_line_key(line_at(move, line));
    const bool stays = key == KEYS
                           ? !doubt_read(line_at(move, line)).is_unsure
                           : key_owner(key) == OF_GIG || (!is_new && differs(key, known, song));
    if (stays) (void)fprintf(move->stream, "%s\n", line_at(move, line));
  }
}

static bool move_song(const Move* move, int number, Error* error) {
  const SetList* library = &move->library->list;
  int known = 0;
  while (known < library->count &&
         !is_same_song(&library->songs[known], &move->text->list.songs[number])) {
    known++;
  }
  const bool is_new = known == library->count;
  if (is_new && !copy_to_library(move, number, error)) return false;
  write_entry(move, number, &library->songs[known], is_new);
  return true;
}

static void write_top(const Move* move, bool drops_recording_keys) {
  const ListText* text = move->text;
  for (int line = 1; line < end_line(move, -1); line++) {
    const Key key = list_line_key(line_at(move, line));
    const bool has_moved = drops_recording_keys && key < KEYS && is_of_recording(key) &&
                           text->defaults.key_lines[key] == line;
    if (!has_moved) (void)fprintf(move->stream, "%s\n", line_at(move, line));
  }
}

// `only` is one song's number, or -1 for all.
static bool move_songs(ListText* text, ListText* library, int only, Error* error) {
  char* written = NULL;
  size_t size = 0;
  Move move = {text, library, .stream = open_memstream(&written, &size)};
  if (!move.stream) return fail_for_memory(error);
  bool done = list_text_lines(text, &move.lines, error);
  if (done) write_top(&move, only < 0);
  for (int song = 0; done && song < text->list.count; song++) {
    const bool moves = only < 0 || song == only;
    done = !moves || move_song(&move, song, error);
    for (int line = text->list.songs[song].line; !moves && line < end_line(&move, song); line++) {
      (void)fprintf(move.stream, "%s\n", line_at(&move, line));
    }
  }
  done = (!fclose(move.stream) || fail_for_memory(error)) && done;
  if (done && size) written[size - 1] = '\0';
  done = done && list_text_splice(text, 1, INT_MAX, written, error) && list_text_parse(text, error);
  paths_free(&move.lines);
  free(written);
  return done;
}

bool library_move_song_in(ListText* text, int song, Error* error) {
  return move_songs(text, text->library, song, error);
}

static bool keep_old_file(const ListText* text, Error* error) {
  char path[PATH_SIZE + NAME_SIZE];
  for (int number = 1;; number++) {
    (void)snprintf(path, sizeof path, number == 1 ? "%s.old" : "%s.%d.old", text->path, number);
    if (files_have_same_bytes(text->path, path)) return true;
    if (!file_is_there(path)) break;
  }
  FileBytes old;
  const char* cause = file_read(text->path, (size_t)set_list_most_mebibytes(AS_LIST) << 20, &old);
  const bool is_kept = cause ? fail(error, "%s: %s", text->path, cause)
                             : safe_file_write(path, old.bytes, old.size, error);
  free(old.bytes);
  return is_kept;
}

static bool move_list(ListText* text, ListText* library, Error* error) {
  char name[LINE_SIZE];
  return (quoting_file(KEY_PART, file_name(library->path), (Routing){0}, name) ||
          fail(error, "a set list cannot hold the name %s", library->path)) &&
         (!text->list.count || keep_old_file(text, error)) &&
         move_songs(text, library, -1, error) && list_edit_top(text, "library", 0, name, error);
}

// Some other text, or another program's settings, may happen to read as a list.
static bool has_a_file(const ListText* text) {
  for (const ListedSong* song = text->list.songs; song < text->list.songs + text->list.count;
       song++) {
    const char* typed = song_main_file(song);
    if (file_kind_by_name(typed) != FILE_TEXT &&
        file_find(text->path, typed, (char[PATH_SIZE]){0})) {
      return true;
    }
  }
  return false;
}

static bool move_other(void* library, ListText* other, Error* error) {
  return *other->list.library || !has_a_file(other) ||
         !safe_file_may_write(other->path, &(Error){0}) || move_list(other, library, error);
}

bool library_move_in_alone(ListText* text, Error* error) {
  if (text->library) return true;
  char path[PATH_SIZE];
  list_files_name_library(text->path, path);
  return (list_text_open_library(text, path, error) ||
          fail(error, "%s: %s", file_name(path), error->text)) &&
         move_list(text, text->library, error);
}

bool library_move_in(ListText* text, Error* error) {
  return text->library ||
         (safe_file_may_write(text->path, error) && library_move_in_alone(text, error) &&
          list_files_visit_others(text, move_other, text->library, &text->files, error));
}
