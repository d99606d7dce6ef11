// libFuzzer target: any bytes as the name of a track, and as a set list that `add` and `grid` edit.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "app/import/list_text.h"
#include "app/import/track_names.h"
#include "base/text.h"

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

// The edited song has the new values, there is one song more, and the others are as they were.
static void check_edit(ListText* text, int edited, const char* title) {
  const KeyValues values = {.of[KEY_TEMPO] = "77", .of[KEY_START] = "0.5"};
  SetList after;
  if (!list_text_edit(text, &text->list.songs[edited], &values) ||
      !list_text_add_song(text, title, "tempo = 99\n") ||
      !set_list_parse((const uint8_t*)text->text, strlen(text->text), WESTERN, &after,
                      &(LoadError){0}) ||
      after.count != text->list.count + 1) {
    abort();
  }
  for (int i = 0; i < text->list.count; i++) {
    const ListedSong* old = &text->list.songs[i];
    const ListedSong* song = &after.songs[i];
    if (strcmp(song->name, old->name) != 0 || strcmp(song->clip, old->clip) != 0 ||
        song->options.bpm != (i == edited ? 77 : old->options.bpm) ||
        song->options.start_s != (i == edited ? 0.5F : old->options.start_s)) {
      abort();
    }
  }
  set_list_free(&after);
}

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  char* name = strndup((const char*)data, size);
  const int shared_words = track_names_shared_words(name, name + strlen(name) / 2);
  const TrackName track = track_name_read(name, shared_words);
  free(name);

  const int descriptor = memfd_create("list", 0);
  if (write(descriptor, data, size) < 0) abort();
  char path[32];
  (void)snprintf(path, sizeof path, "/dev/fd/%d", descriptor);
  ListText text = {0};
  if (!list_text_read(&text, path, &(LoadError){0}) || !text.list.count) {
    static const char PLAIN[] = "[Déjà Vu]\n";
    list_text_free(&text);
    if (pwrite(descriptor, PLAIN, strlen(PLAIN), 0) < 0 ||
        ftruncate(descriptor, (off_t)strlen(PLAIN)) ||
        !list_text_read(&text, path, &(LoadError){0})) {
      abort();
    }
  }
  check_edit(&text, (int)(size % (size_t)text.list.count), track.title);
  list_text_free(&text);
  close(descriptor);
  return 0;
}
