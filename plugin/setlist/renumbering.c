#include "setlist/renumbering.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"

// The surest signs that two entries are one song come first.
typedef enum { SAME_IN_BOTH, SAME_FILE, SAME_TITLE, SAME_PLACE, SIGNS } Sign;

static bool is_same(Sign sign, const ListedSong* a, const ListedSong* b, int distance) {
  const bool has_same_title = !strcmp(a->name, b->name);
  const bool has_same_file = !strcmp(song_main_file(a), song_main_file(b));
  const bool signs[SIGNS] = {has_same_title && has_same_file, has_same_file && *song_main_file(a),
                             has_same_title, has_same_file && !distance};
  return signs[sign];
}

// The nearest of those that no other song has been matched with; or -1.
static int match(Sign sign, const ListedSong* song, int number, const SetList* edited,
                 const bool* is_taken) {
  int best = -1;
  for (int i = 0; i < edited->count; i++) {
    if (is_taken[i] || (best >= 0 && abs(i - number) >= abs(best - number))) continue;
    if (is_same(sign, song, &edited->songs[i], i - number)) best = i;
  }
  return best;
}

void renumbering_find(const SetList* old, const SetList* edited, NewPlace places[MOST_SONGS]) {
  bool is_taken[MOST_SONGS] = {false};
  for (int i = 0; i < old->count; i++) places[i].is_removed = true;
  for (Sign sign = 0; sign < SIGNS; sign++) {
    for (int i = 0; i < old->count; i++) {
      const int found =
          places[i].is_removed ? match(sign, &old->songs[i], i, edited, is_taken) : -1;
      if (found < 0) continue;
      places[i] = (NewPlace){(int16_t)found, false};
      is_taken[found] = true;
    }
  }
  for (int i = 0, after = 0; i < old->count; i++) {
    if (places[i].is_removed) {
      places[i].number = (int16_t)min_int(after, edited->count - 1);
      after += !is_taken[places[i].number];  // a new song has taken its place
    } else {
      after = places[i].number + 1;
    }
  }
}

SkippedSongs skipped_songs(const SetList* list) {
  SkippedSongs skipped = {0};
  for (int i = 0; i < list->count; i++) {
    skipped.bits[i / 8] |= (uint8_t)(list->songs[i].is_skipped << i % 8);
  }
  return skipped;
}

int next_played_song(const SkippedSongs* skipped, int song, int step) {
  do {
    song += step;
  } while (song >= 0 && song < MOST_SONGS && skipped->bits[song / 8] >> song % 8 & 1);
  return song;
}
