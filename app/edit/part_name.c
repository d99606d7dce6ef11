#include "app/edit/part_name.h"

#include <stdio.h>
#include <string.h>

#include "app/edit/list_edit.h"
#include "base/text.h"

#define ENDING ".part.mid"
enum { MOST_OF_A_TITLE = 999 };

static bool is_anothers(const ListText* text, int song, const char* path) {
  for (int i = 0; i < text->list.count; i++) {
    const ListedSong* other = &text->list.songs[i];
    const char* const files[] = {other->clip, i == song ? "" : other->part};
    for (size_t n = 0; n < sizeof files / sizeof *files; n++) {
      char found[PATH_SIZE];
      if (*files[n] && file_find(text->path, files[n], found) && file_is_same(found, path)) {
        return true;
      }
    }
  }
  return false;
}

static bool has_learned_part(const ListText* text, int song, char path[PATH_SIZE]) {
  const char* typed = text->list.songs[song].part;
  const size_t length = strlen(typed);
  return length > strlen(ENDING) && !strcmp(typed + length - strlen(ENDING), ENDING) &&
         !strpbrk(typed, "/\\") && file_find(text->path, typed, path) &&
         song_states(&text->list.songs[song], KEY_PART) && !is_anothers(text, song, path);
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

bool part_name_give(ListText* text, int song, char path[PATH_SIZE], Error* error) {
  if (has_learned_part(text, song, path)) return true;
  char title[NAME_SIZE];
  text_copy(title, sizeof title, text->list.songs[song].name);
  make_plain(title);
  const int folder = (int)(file_name(text->path) - text->path);
  for (int number = 1; number == 1 || (is_taken(text, path) && number <= MOST_OF_A_TITLE);
       number++) {
    (void)snprintf(path, PATH_SIZE, number > 1 ? "%.*s%s %d" ENDING : "%.*s%s" ENDING, folder,
                   text->path, title, number);
  }
  return is_taken(text, path) ? fail(error, "cannot name a part %s", path)
                              : list_edit_file(text, song, KEY_PART, path, error);
}
