#include "setlist/library.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "setlist/keys.h"
#include "system/file.h"

bool library_failed(const SetList* list, Error* error) {
  return fail(error, "line %d: %.100s: %s", list->library_line, list->library, error->text);
}

static bool is_empty(const char* path) {
  FileBytes file = {0};
  const bool is_read = !file_read(path, 1, &file);
  free(file.bytes);
  return is_read && !file.size;
}

// If a failed save has left it empty, a song with a stem of its own would play only that.
bool library_find(const char* list_path, const SetList* list, char path[PATH_SIZE], Error* error) {
  if (!file_find(list_path, list->library, path)) {
    return fail(error, "line %d: there is no library %.200s", list->library_line, list->library);
  }
  if (list->count && is_empty(path)) {
    return fail(error, "line %d: the library %.200s is empty", list->library_line, list->library);
  }
  return !file_is_same(path, list_path) ||
         fail(error, "line %d: a list cannot be its own library", list->library_line);
}

int library_find_song(const SetList* library, const char* title) {
  for (int i = 0; i < library->count; i++) {
    if (!strcmp(library->songs[i].name, title)) return i;
  }
  int found = -1;
  for (int i = 0; i < library->count; i++) {
    if (!texts_look_alike(library->songs[i].name, title)) continue;
    if (found >= 0) return -1;
    found = i;
  }
  return found;
}

int library_song_of(const SetList* library, const ListedSong* song) {
  return library_find_song(library, *song->library_title ? song->library_title : song->name);
}

static int folder_length(const SetList* list) {
  int length = (int)strlen(list->library);
  while (length && !strchr("/\\", list->library[length - 1])) length--;
  return length;
}

// A name with no dot or slash is a built-in clip's.
static bool is_relative(const char* typed) {
  return strpbrk(typed, "./\\") && *typed != '/' && strncmp(typed, "~/", 2) != 0;
}

static bool name_from_list(const SetList* list, const char* typed, char* path, size_t room) {
  const int length = is_relative(typed) ? folder_length(list) : 0;
  return (size_t)snprintf(path, room, "%.*s%s", length, list->library, typed) < room;
}

static bool take_key(const SetList* list, Key key, const ListedSong* from, ListedSong* song) {
  key_copy(key, from, song);
  song->key_lines[key] *= -1;
  for (int i = 0; key == KEY_SEND && i < song->sends.count; i++) song->sends.at[i].line *= -1;
  for (int i = 0; key == KEY_CUE_FILE && i < song->cue_file_count; i++) {
    if (!name_from_list(list, from->cue_files[i], song->cue_files[i], CUE_PATH_SIZE)) return false;
  }
  if (key == KEY_CLIP) return name_from_list(list, from->clip, song->clip, PATH_SIZE);
  if (key == KEY_LYRICS) return name_from_list(list, from->lyrics, song->lyrics, STEM_PATH_SIZE);
  return key != KEY_PART || name_from_list(list, from->part, song->part, sizeof song->part);
}

// It is still the same instrument.
static void reroute(Routing* routing, Routing own) {
  if (!own.kind) own.kind = routing->kind;
  *routing = own;
}

// The list's own line for a file takes the place of the library's, and any other is one more stem.
static bool add_own_stem(ListedSong* song, const Stem* own) {
  if (song->key_lines[KEY_CLIP] < 0 && texts_look_alike(own->path, song->clip)) {
    reroute(&song->clip_routing, own->routing);
    return true;
  }
  for (Stem* stem = song->stems; stem < song->stems + song->stem_count; stem++) {
    if (stem->line > 0 || !texts_look_alike(stem->path, own->path)) continue;
    reroute(&stem->routing, own->routing);
    stem->line = own->line;
    return true;
  }
  if (song->stem_count == MOST_STEMS) return false;
  song->stems[song->stem_count++] = *own;
  return true;
}

static bool take_stems(const SetList* list, const ListedSong* from, ListedSong* song) {
  Stem own[MOST_STEMS];
  const int own_count = song->stem_count;
  memcpy(own, song->stems, (size_t)own_count * sizeof *own);
  song->stem_count = from->stem_count;
  if (!own_count) song->key_lines[KEY_STEM] = -from->key_lines[KEY_STEM];
  bool fits = true;
  for (int i = 0; fits && i < from->stem_count; i++) {
    Stem* stem = &song->stems[i];
    *stem = (Stem){.routing = from->stems[i].routing, .line = -from->stems[i].line};
    fits = name_from_list(list, from->stems[i].path, stem->path, sizeof stem->path);
  }
  for (int i = 0; fits && i < own_count; i++) fits = add_own_stem(song, &own[i]);
  return fits;
}

// What stands above the list's first song gives way to a song's own key, unless it is the gig's.
static bool comes_from_library(Key key, const ListedSong* from, const ListedSong* song) {
  if (!from->key_lines[key] || song_states(song, key) || key >= KEY_SKIP) return false;
  return !song->key_lines[key] || (song_states(from, key) && key_owner(key) != OF_GIG);
}

static bool take_song(const SetList* list, const ListedSong* from, ListedSong* song) {
  for (Key key = 0; key < KEYS; key++) {
    if (key != KEY_STEM && comes_from_library(key, from, song) &&
        !take_key(list, key, from, song)) {
      return false;
    }
  }
  return take_stems(list, from, song);
}

// One that says nothing of itself is likelier a slip of the fingers than a song with no backing.
static bool is_whole_in_itself(const ListedSong* song) {
  static const Key OWN[] = {KEY_CLIP, KEY_STEM, KEY_PART, KEY_TEMPO, KEY_METER, KEY_NOTES};
  bool is_whole = false;
  for (int i = 0; i < COUNT_OF(OWN); i++) is_whole |= song_states(song, OWN[i]);
  return is_whole && !*song->library_title;
}

bool library_apply(const SetList* library, SetList* list, Error* error) {
  for (ListedSong* song = list->songs; song < list->songs + list->count; song++) {
    const int found = library_song_of(library, song);
    song->library_number = found >= 0 || is_whole_in_itself(song) ? found + 1 : NOT_IN_LIBRARY;
    if (found >= 0 && !take_song(list, &library->songs[found], song)) {
      return fail(error, "line %d: with the library's, %s has over %d stems, or too long a path",
                  song->line, song->name, MOST_STEMS);
    }
  }
  return true;
}

bool library_read_list(const char* path, SetList* list, Error* error) {
  if (!set_list_read(path, AS_LIST, list, error)) return false;
  char library_path[PATH_SIZE];
  SetList library = {0};
  const bool is_read =
      !*list->library ||
      (library_find(path, list, library_path, error) &&
       (set_list_read(library_path, AS_LIBRARY, &library, error) || library_failed(list, error)) &&
       library_apply(&library, list, error));
  set_list_free(&library);
  if (!is_read) set_list_free(list);
  return is_read;
}
