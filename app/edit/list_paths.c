#include "app/edit/list_paths.h"

#include <string.h>

#include "app/edit/list_edit.h"
#include "app/edit/quoting.h"
#include "base/text.h"
#include "setlist/keys.h"

typedef struct {
  ListText* text;
  const char* origin;
  PathChanger change;
  void* context;
  Paths values;  // for the key in hand
  bool has_changed;
} PathChange;

static bool add_value(PathChange* work, Key key, const char* old, Routing routing, Error* error) {
  char path[PATH_SIZE];
  char typed[PATH_SIZE];
  char value[LINE_SIZE];
  if (!*old) return true;
  if (!file_find(work->origin, old, path) || file_is_folder(path)) {
    return (key == KEY_CLIP && !strpbrk(old, "./\\")) ||
           fail(error, "there is no file %.200s", old);
  }
  if (!work->change(work->context, path, typed, error)) return false;
  work->has_changed |= strcmp(typed, old) != 0;
  if (!quoting_file(key, typed, routing, value)) {
    return fail(error, "a set list cannot hold the name %.200s", typed);
  }
  return paths_add(&work->values, value) || fail_for_memory(error);
}

static bool change_key(PathChange work, int number, Key key, Error* error) {
  const ListedSong* song = &work.text->list.songs[number];
  bool is_good = true;
  for (int i = 0; is_good && i < song_file_count(song); i++) {
    const NamedFile file = song_named_file(song, i);
    is_good = file.key != key || add_value(&work, key, file.path, file.routing, error);
  }
  if (!is_good) fail(error, "%s: %s", song->name, error->text);
  is_good =
      is_good && (!work.has_changed || list_edit_key(work.text, number, key, &work.values, error));
  paths_free(&work.values);
  return is_good;
}

bool list_paths_change_song(ListText* text, int song, const char* origin, PathChanger change,
                            void* context, Error* error) {
  const PathChange work = {text, origin, change, context, {0}, false};
  bool done = true;
  for (Key key = 0; done && key < KEYS; key++) {
    done = !key_is_file(key) || change_key(work, song, key, error);
  }
  return done;
}

bool list_paths_change(ListText* text, PathChanger change, void* context, Error* error) {
  for (int song = 0; song < text->list.count; song++) {
    if (!list_paths_change_song(text, song, text->path, change, context, error)) return false;
  }
  return true;
}
