// libFuzzer target: any bytes are read or refused as a set list, as tags, and as a file's name.
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "decode/tempo_tag.h"
#include "setlist/section_names.h"
#include "setlist/set_list.h"

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

static void check_name(const char* name) {
  char* decoded = text_decode((const uint8_t*)name, strlen(name), WESTERN);
  if (!decoded || strcmp(decoded, name) != 0) abort();  // it was cut within a character
  free(decoded);
}

static void check_order(const ListedSong* song) {
  static Form form;
  SectionOrder order;
  form.section_count = 0;
  for (int i = 0; i < song->section_count; i++) form_add_section(&form, song->sections[i].name, i);
  const bool is_found = section_order_find(&form, song->order, &order, &(Error){0});
  for (int i = 0; is_found && i < order.count; i++) {
    if (form_find_section(&form, &order.at[i], MOST_SECTIONS) < 0) abort();
  }
}

static void check_song(const ListedSong* song) {
  check_order(song);
  check_name(song->name);
  if (!(song->options.bpm <= 500 && song->options.start_s <= 3600 && song->options.anchor <= 1)) {
    abort();
  }
  for (const Stem* stem = song->stems; stem < song->stems + song->stem_count; stem++) {
    for (int channels = 1; channels <= MOST_OUTPUTS; channels++) {
      Sends sends = {0};
      routing_sends(stem->routing, channels, &sends, &(Error){0});
      for (const Send* send = sends.at; send < sends.at + sends.count; send++) {
        if (send->channel >= channels || send->bus >= BUSES || !isfinite(send->gain)) abort();
      }
    }
  }
  for (int i = 0; i < song->section_count; i++) {
    check_name(song->sections[i].name);
    if (song->has_timed_sections ? song->sections_s[i] <= (i ? song->sections_s[i - 1] : -1)
                                 : song->sections[i].bar <= (i ? song->sections[i - 1].bar : -1)) {
      abort();
    }
  }
}

static void check_tempo(float bpm) {
  if (bpm != 0 && !(bpm >= 20 && bpm <= 500)) abort();
}

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  SetList list;
  Error error = {0};
  const bool read = set_list_parse(data, size, WESTERN, &list, &error);
  if (read != (list.count > 0) || read == (*error.text != '\0')) abort();
  for (int i = 0; i < list.count; i++) check_song(&list.songs[i]);
  set_list_free(&list);

  check_tempo(tempo_in_tags(data, size));
  char* name = strndup((const char*)data, size);
  check_tempo(tempo_in_name(name));
  free(name);
  return 0;
}
