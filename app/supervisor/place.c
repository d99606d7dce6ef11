#include "app/supervisor/place.h"

#include <string.h>

void place_take_list(SetPlace* place, const SetList* list, int64_t edition) {
  place->songs = list->count;
  place->edition = edition;
  for (int i = 0; i < list->count; i++) memcpy(place->titles[i], list->songs[i].name, NAME_SIZE);
}

static bool has_title(const SetPlace* place, int song, const char* title) {
  return song >= 0 && song < place->songs && !strcmp(place->titles[song], title);
}

int place_find(const SetPlace* place, const AppSettings* settings) {
  for (int step = 0; step < 2 * MOST_SONGS; step++) {
    const int song = settings->player.song + (step % 2 ? step / 2 + 1 : -step / 2);
    if (has_title(place, song, settings->song_title)) return song;
  }
  return min_int(settings->player.song, place->songs - 1);
}

int place_of_player(const SetPlace* place, const SongReadout* song) {
  const bool is_ours = song->number == song->chosen && song->count == place->songs &&
                       has_title(place, song->number - 1, song->song);
  return is_ours ? song->number - 1 : -1;
}

bool place_move(const SetPlace* place, AppSettings* settings, int song) {
  if (song < 0 || song >= place->songs) return false;
  if (song == settings->player.song && has_title(place, song, settings->song_title)) return false;
  settings->player.song = song;
  memcpy(settings->song_title, place->titles[song], NAME_SIZE);
  return true;
}
