#include "song/transcribe.h"

static bool is_frozen(const Follower* follower) {
  return follower->settings.freeze && follower->groove.count > follower_bar_beats(follower);
}

void transcribe_begin(Follower* follower, double position) {
  const int beats = follower_bar_beats(follower);
  const int64_t beat = (int64_t)floor(position);
  const Song* known = &follower->known;
  if (is_frozen(follower)) {
    groove_renumber(&follower->groove, beat, beats);
  } else if (known->bar.beats == beats && tempi_agree(follower->belief.w, known->bpm / 60)) {
    groove_recall(&follower->groove, &known->bar, beat - modulo(beat, beats));
  } else {
    groove_clear(&follower->groove);
  }
}

static void write_from(Follower* follower, const Reading* reading, int64_t shift, uint64_t first) {
  for (uint64_t n = first; n < follower->bank.strokes && !is_frozen(follower); n++) {
    float late = 0;
    const Place place = reading_place_of(reading, n, &late) + shift * SLOTS;
    groove_write(&follower->groove, &follower->strokes[n % REMEMBERED_STROKES], place, late,
                 (float)follower->belief.w, follower_bar_beats(follower));
  }
}

void transcribe_latest(Follower* follower, const Reading* reading, int64_t shift) {
  write_from(follower, reading, shift, follower->bank.strokes - 1);
}

void transcribe_again(Follower* follower, const Reading* reading, int64_t shift) {
  const uint64_t heard = follower->bank.strokes;
  uint64_t first = heard > REMEMBERED_STROKES ? heard - REMEMBERED_STROKES : 0;
  if (first < reading->first_stroke) first = reading->first_stroke;
  float late = 0;
  transcribe_begin(follower,
                   place_position(reading_place_of(reading, first, &late)) + (double)shift);
  write_from(follower, reading, shift, first);
}
