#include "groove/recent_beats.h"

#include <string.h>

void page_clear(Page* page) { page->count = 0; }

void page_write(Page* page, const Stroke* stroke, Place place) {
  if (!page->count) page->to_song = place_beat(place);
  const int64_t number = place_beat(place) - page->to_song;
  if (number < page->count - 1) return;
  if (number - page->count > PAGE_BEATS) page->count = number - PAGE_BEATS;
  while (page->count <= number) {
    memset(&page->ring[page->count++ % PAGE_BEATS], 0, sizeof(PageBeat));
  }
  PageBeat* beat = &page->ring[number % PAGE_BEATS];
  memcpy(beat->accent[place_slot(place)], stroke->accent, VOICES);
  const bool open = kit_is_open_hat(stroke->note[DRUM_HAT]);
  beat->open_hat[place_slot(place)] = open ? stroke->accent[VOICE_HAT] : 0;
}

const PageBeat* page_beat(const Page* page, int64_t number) {
  static const PageBeat EMPTY;
  return number < 0 || number < page->count - PAGE_BEATS ? &EMPTY
                                                         : &page->ring[number % PAGE_BEATS];
}
