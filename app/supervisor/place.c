#include "app/supervisor/place.h"

#include "app/supervisor/orders.h"
#include "base/text.h"

void supervisor_note_song(Supervisor* supervisor, int song) {
  AppSettings* memory = &supervisor->memory;
  if (song < 0 || song >= supervisor->songs) return;
  if (song == memory->player.song && !strcmp(memory->song_title, supervisor->titles[song])) return;
  supervisor->last.place = (Ramp){0};
  memory->player.song = song;
  memcpy(memory->song_title, supervisor->titles[song], NAME_SIZE);
  supervisor->changes++;
}

// The nearest song with the remembered title, or else with its number.
static int find_place(const Supervisor* supervisor) {
  const AppSettings* memory = &supervisor->memory;
  for (int step = 0; step < 2 * MOST_SONGS; step++) {
    const int song = memory->player.song + (step % 2 ? step / 2 + 1 : -step / 2);
    if (song >= 0 && song < supervisor->songs &&
        !strcmp(supervisor->titles[song], memory->song_title)) {
      return song;
    }
  }
  return min_int(memory->player.song, supervisor->songs - 1);
}

void supervisor_take_list(Supervisor* supervisor, const char* path, const char* last_good,
                          const SetList* list, int64_t edition) {
  AppSettings* memory = &supervisor->memory;
  pthread_mutex_lock(&supervisor->lock);
  if (strcmp(path, memory->player.list) != 0) {
    if (!file_is_same(path, memory->player.list)) {
      memory->player.song = 0;
      *memory->song_title = '\0';
    }
    text_copy(memory->player.list, PATH_SIZE, path);
    supervisor->changes++;
  }
  text_copy(memory->player.last_good, SHORT_PATH_SIZE, last_good);
  supervisor->songs = list->count;
  supervisor->edition = edition;
  for (int i = 0; i < list->count; i++) {
    memcpy(supervisor->titles[i], list->songs[i].name, NAME_SIZE);
  }
  supervisor_note_song(supervisor, find_place(supervisor));
  orders_tell_changes(supervisor);
  pthread_mutex_unlock(&supervisor->lock);
}

// A report may be from before the player had an edit, and then its numbers are not ours.
void place_follow_report(Supervisor* supervisor) {
  const SongReadout* song = &supervisor->report.display.song;
  if (song->number > 0 && song->number == song->chosen && song->count == supervisor->songs &&
      !strcmp(song->song, supervisor->titles[song->number - 1]) &&
      !strcmp(supervisor->told.list, supervisor->memory.player.list)) {
    supervisor_note_song(supervisor, song->number - 1);
  }
}
