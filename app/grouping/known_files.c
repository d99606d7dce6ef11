#include "app/grouping/known_files.h"

#include <stdlib.h>
#include <string.h>

#include "setlist/clip_files.h"
#include "system/file.h"

static bool add(KnownFiles* known, const char* path, bool is_in_library, int song) {
  KnownFile* at = realloc(known->at, (size_t)(known->count + 1) * sizeof *at);
  if (!at) return false;
  known->at = at;
  at[known->count] = (KnownFile){strdup(path), file_stamp(path), is_in_library, song};
  return at[known->count].path && ++known->count;
}

// A MIDI file of the same name goes with a recording.
static bool add_song(KnownFiles* known, const char* origin, const ListedSong* song,
                     bool is_in_library, int number) {
  bool is_whole = true;
  for (int file = 0; is_whole && file < song_file_count(song); file++) {
    char path[PATH_SIZE];
    char midi[PATH_SIZE];
    const char* typed = song_file(song, file);
    if (!*typed || !file_find(origin, typed, path)) continue;
    file_name_companion(path, midi);
    is_whole = add(known, path, is_in_library, number) &&
               (!file_is_there(midi) || add(known, midi, is_in_library, number));
  }
  return is_whole;
}

// A list's song that has files of its own is known by them all.
bool known_files_read(KnownFiles* known, const ListText* text, Error* error) {
  bool is_whole = true;
  for (int i = 0; is_whole && i < text->list.count; i++) {
    const ListedSong* song = &text->list.songs[i];
    if (song->library_number > 0 && !song_states(song, KEY_CLIP) && !song_states(song, KEY_STEM)) {
      continue;
    }
    is_whole = add_song(known, text->path, song, false, i);
  }
  const ListText* library = text->library;
  for (int i = 0; is_whole && library && i < library->list.count; i++) {
    is_whole = add_song(known, library->path, &library->list.songs[i], true, i);
  }
  return is_whole || fail_for_memory(error);
}

void known_files_free(KnownFiles* known) {
  for (int i = 0; i < known->count; i++) free(known->at[i].path);
  free(known->at);
  *known = (KnownFiles){0};
}

const KnownFile* known_files_find(const KnownFiles* known, const char* path) {
  const uint64_t stamp = file_stamp(path);
  for (int i = 0; known && i < known->count; i++) {
    if (known->at[i].stamp == stamp && file_is_same(known->at[i].path, path)) return &known->at[i];
  }
  return NULL;
}
