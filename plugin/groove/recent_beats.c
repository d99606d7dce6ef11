#include "groove/recent_beats.h"

#include <string.h>

void recent_beats_clear(RecentBeats* recent) { recent->count = 0; }

void recent_beats_write(RecentBeats* recent, const Stroke* stroke, Place place) {
  if (!recent->count) recent->to_song = place_beat(place);
  const int64_t number = place_beat(place) - recent->to_song;
  if (number < recent->count - 1) return;
  if (number - recent->count > RECENT_BEATS) recent->count = number - RECENT_BEATS;
  while (recent->count <= number) {
    memset(&recent->ring[recent->count++ % RECENT_BEATS], 0, sizeof(PlayedBeat));
  }
  PlayedBeat* beat = &recent->ring[number % RECENT_BEATS];
  memcpy(beat->accent[place_slot(place)], stroke->accent, VOICES);
  const bool open = kit_is_open_hat(stroke->note[DRUM_HAT]);
  beat->open_hat[place_slot(place)] = open ? stroke->accent[VOICE_HAT] : 0;
}

const PlayedBeat* recent_beat(const RecentBeats* recent, int64_t number) {
  static const PlayedBeat EMPTY;
  return number < 0 || number < recent->count - RECENT_BEATS ? &EMPTY
                                                             : &recent->ring[number % RECENT_BEATS];
}
