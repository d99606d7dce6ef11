// libFuzzer target: any bytes as the name of a track, and as a set list that is edited.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "app/edit/list_edit.h"
#include "app/edit/quoting.h"
#include "app/grouping/track_names.h"
#include "base/text.h"

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

// Any words may be refused, but must not become anything else.
static void put_words(ListText* text, int song, const char* words) {
  Section section = {0};
  char note[NAME_SIZE];
  char value[LINE_SIZE];
  text_copy(note, sizeof note, words);
  quoting_flatten(note);
  text_copy(section.name, NAME_SIZE, note);
  if (!list_edit_title(text, song, words, &(Error){0})) abort();
  if (quoting_note(note, value) &&
      !list_edit_key(text, song, KEY_NOTES, &(Paths){&(char*){value}, 1}, &(Error){0})) {
    abort();
  }
  if (quoting_sections(&section, NULL, 1, value) &&
      !list_edit_sections(text, song, &section, NULL, 1, &(Error){0})) {
    abort();
  }
}

// The edited song has the new values and comes last, and the others are as they were.
static void check_edit(ListText* text, int edited, const char* words) {
  const KeyValues values = {.of[KEY_TEMPO] = "77", .of[KEY_START] = "0.5"};
  SetList before;
  if (!set_list_parse_text(text->text, AS_LIST, &before, &(ListedSong){0}, &(Error){0})) abort();
  const int last = before.count - 1;
  put_words(text, edited, words);
  if (!list_edit_values(text, edited, &values, &(Error){0}) ||
      !list_edit_move(text, edited, last, &(Error){0}) || text->list.count != before.count) {
    abort();
  }
  for (int i = 0; i < before.count; i++) {
    const ListedSong* old = &before.songs[i];
    const ListedSong* song = &text->list.songs[i == edited ? last : i - (i > edited)];
    if ((i != edited && strcmp(song->name, old->name) != 0) || strcmp(song->clip, old->clip) != 0 ||
        song->options.bpm != (i == edited ? 77 : old->options.bpm) ||
        song->options.start_s != (i == edited ? 0.5F : old->options.start_s)) {
      abort();
    }
  }
  set_list_free(&before);
  if (!list_edit_remove(text, 0, &(Error){0}) || text->list.count != last) abort();
}

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  char* name = strndup((const char*)data, size);
  const int shared_words = track_names_shared_words(name, name + strlen(name) / 2);
  const TrackName track = track_name_read(name, shared_words);
  char words[NAME_SIZE];
  text_import(words, sizeof words, name, size);
  free(name);

  const int descriptor = memfd_create("list", 0);
  if (write(descriptor, data, size) < 0) abort();
  char path[32];
  (void)snprintf(path, sizeof path, "/dev/fd/%d", descriptor);
  ListText text = {0};
  if (!list_text_read(&text, path, &(Error){0}) || !text.list.count) {
    static const char PLAIN[] = "[Déjà Vu]\n";
    list_text_free(&text);
    if (pwrite(descriptor, PLAIN, strlen(PLAIN), 0) < 0 ||
        ftruncate(descriptor, (off_t)strlen(PLAIN)) || !list_text_read(&text, path, &(Error){0})) {
      abort();
    }
  }
  check_edit(&text, (int)(size % (size_t)text.list.count), size % 2 ? words : track.title);
  list_text_free(&text);
  close(descriptor);
  return 0;
}
