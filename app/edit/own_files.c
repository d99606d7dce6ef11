#include "app/edit/own_files.h"

#include <stdio.h>
#include <string.h>

#include "app/edit/list_edit.h"
#include "base/text.h"

enum { MOST_OF_A_TITLE = 999 };

static const char* ending_for(Key key) { return key == KEY_PART ? ".part.mid" : ".lyrics.lrc"; }

static bool is_anothers(const ListText* text, int song, Key key, const char* path) {
  for (int i = 0; i < text->list.count; i++) {
    for (int n = 0; n < SINGLE_FILES; n++) {
      const NamedFile file = song_named_file(&text->list.songs[i], n);
      char found[PATH_SIZE];
      if (*file.path && (i != song || file.key != key) && file_find(text->path, file.path, found) &&
          file_is_same(found, path)) {
        return true;
      }
    }
  }
  return false;
}

static bool has_own_file(const ListText* text, int number, Key key, char path[PATH_SIZE]) {
  const ListedSong* song = &text->list.songs[number];
  const char* typed = key == KEY_PART ? song->part : song->lyrics;
  const char* ending = ending_for(key);
  const size_t length = strlen(typed);
  return length > strlen(ending) && !strcmp(typed + length - strlen(ending), ending) &&
         !strpbrk(typed, "/\\") && file_find(text->path, typed, path) && song_states(song, key) &&
         !is_anothers(text, number, key, path);
}

static bool is_taken(const ListText* text, const char* path) {
  return file_is_there(path) || file_changes_find(&text->files, path);
}

// It must do for a USB stick too.
static void make_plain(char* name) {
  for (char* at = name; *at; at++) {
    if (strchr("/\\:*?\"<>|;#", *at) || (at == name && *at == '.')) *at = '-';
  }
}

bool own_file_name(ListText* text, int song, Key key, char path[PATH_SIZE], Error* error) {
  if (has_own_file(text, song, key, path)) return true;
  char title[NAME_SIZE];
  text_copy(title, sizeof title, text->list.songs[song].name);
  make_plain(title);
  const int folder = (int)(file_name(text->path) - text->path);
  (void)snprintf(path, PATH_SIZE, "%.*s%s%s", folder, text->path, title, ending_for(key));
  for (int number = 2; is_taken(text, path) && number <= MOST_OF_A_TITLE; number++) {
    (void)snprintf(path, PATH_SIZE, "%.*s%s %d%s", folder, text->path, title, number,
                   ending_for(key));
  }
  return is_taken(text, path) ? fail(error, "cannot name a file %s", path)
                              : list_edit_file(text, song, key, path, error);
}
