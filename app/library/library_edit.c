#include "app/library/library_edit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/edit/list_edit.h"
#include "app/edit/quoting.h"
#include "app/library/list_files.h"
#include "app/library/moving_in.h"
#include "setlist/library.h"

// A song of the library that is to have another title, or with none, to go.
typedef struct {
  const ListText* text;
  int song;
  const char* title;
} Retitling;

static bool append_song(ListText* text, const char* title, const char* lines, Error* error) {
  char heading[LINE_SIZE];
  char* entry = NULL;
  quoting_title(title, heading);
  if (asprintf(&entry, "%s%s", heading, lines) < 0) return fail_for_memory(error);
  const bool is_added = list_text_append(text, entry, error) && list_text_parse(text, error);
  free(entry);
  return is_added;
}

// A song that is whole in itself would take the keys of a library's song with its title.
bool library_add_new(ListText* text, const char* title, const char* lines, Error* error) {
  if (!text->library) return append_song(text, title, lines, error);
  const SetList* library = &text->library->list;
  char free_title[NAME_SIZE];
  char unlisted[NAME_SIZE];
  library_free_title(&text->list, title, unlisted);
  library_free_title(library, library_find_song(library, title) < 0 ? unlisted : title, free_title);
  return append_song(text->library, free_title, lines, error) &&
         append_song(text, library->songs[library->count - 1].name, "", error);
}

static int find(ListText* text, const char* title, Error* error) {
  if (!library_move_in(text, error)) return -1;
  const int song = library_find_song(&text->library->list, title);
  if (song < 0) fail_as(error, FAILED_NOT_FOUND, "the library has no song called %s", title);
  return song;
}

bool library_choose(ListText* text, const char* title, Error* error) {
  const int song = find(text, title, error);
  return song >= 0 && append_song(text, text->library->list.songs[song].name, "", error);
}

bool library_is_shared(const ListText* text, const ListText* other) {
  char path[PATH_SIZE];
  return text->library && *other->list.library &&
         library_find(other->path, &other->list, path, &(Error){0}) &&
         file_is_same(path, text->library->path);
}

static bool retitle_entry(ListText* list, int song, const char* title, Error* error) {
  char value[LINE_SIZE];
  if (!title) return list_edit_remove(list, song, error);
  if (!*list->list.songs[song].library_title) return list_edit_title(list, song, title, error);
  return quoting_note(title, value)
             ? list_edit_key(list, song, KEY_SONG, &(Paths){&(char*){value}, 1}, error)
             : fail(error, "a set list cannot hold \"%s\"", title);
}

static bool retitle_in(const Retitling* change, ListText* list, Error* error) {
  bool done = true;
  for (int song = list->list.count - 1; done && song >= 0; song--) {
    done = library_song_of(&change->text->library->list, &list->list.songs[song]) != change->song ||
           retitle_entry(list, song, change->title, error);
  }
  return done;
}

static bool retitle_in_other(void* context, ListText* other, Error* error) {
  const Retitling* change = context;
  return !library_is_shared(change->text, other) || retitle_in(change, other, error);
}

// The library is last, since the lists' songs are known by its old titles.
static bool retitle(ListText* text, int song, const char* title, Error* error) {
  Retitling change = {text, song, title};
  return list_files_visit_others(text, retitle_in_other, &change, &text->files, error) &&
         retitle_in(&change, text, error) &&
         (title || list_edit_make_sure(text->library, song, error)) &&
         retitle_entry(text->library, song, title, error) && list_text_parse(text, error);
}

// One that the list calls otherwise than the library has only that name changed.
bool library_rename(ListText* text, int song, const char* title, Error* error) {
  const ListedSong* listed = &text->list.songs[song];
  if (!text->library || *listed->library_title) return list_edit_title(text, song, title, error);
  const int namesake = library_find_song(&text->library->list, title);
  if (namesake >= 0 && namesake != listed->library_number - 1 &&
      listed->library_number != NOT_IN_LIBRARY) {
    return fail_as(error, FAILED_CONFLICT, "the library has a song called %s already", title);
  }
  return listed->library_number > 0 ? retitle(text, listed->library_number - 1, title, error)
                                    : list_edit_title(text, song, title, error);
}

bool library_remove(ListText* text, int song, Error* error) {
  return library_move_in(text, error) &&
         (text->list.songs[song].library_number || library_move_song_in(text, song, error)) &&
         list_edit_remove(text, song, error);
}

bool library_delete(ListText* text, const char* title, Error* error) {
  if (!text->library) {
    return fail(error, "this list has no library yet: remove the song from it first");
  }
  const int song = find(text, title, error);
  return song >= 0 && retitle(text, song, NULL, error);
}
