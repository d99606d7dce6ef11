#include "groove/transcribe.h"

static bool is_frozen(const Transcript* transcript) {
  return transcript->freeze && transcript->groove->count > transcript->beats_per_bar;
}

void transcribe_begin(const Transcript* transcript, double position) {
  const int beats = transcript->beats_per_bar;
  const int64_t beat = (int64_t)floor(position);
  const Song* known = transcript->known;
  if (is_frozen(transcript)) {
    groove_renumber(transcript->groove, beat, beats);
  } else if (known->bar.beats == beats && tempi_agree(transcript->w, known->bpm / 60)) {
    groove_recall(transcript->groove, &known->bar, beat - modulo(beat, beats));
  } else {
    groove_clear(transcript->groove);
  }
}

static void write_from(const Transcript* transcript, const Bank* bank, const Reading* reading,
                       int64_t shift, uint64_t first) {
  for (uint64_t n = first; n < bank->strokes; n++) {
    if (!reading_has_placed(reading, n)) continue;
    float late = 0;
    const Place place = reading_place_of(reading, n, &late) + shift * SLOTS;
    recent_beats_write(transcript->recent, bank_stroke(bank, n), place);
    if (is_frozen(transcript)) continue;
    groove_write(transcript->groove, bank_stroke(bank, n), place, late, (float)transcript->w,
                 transcript->beats_per_bar);
  }
}

void transcribe_latest(const Transcript* transcript, const Bank* bank, const Reading* reading,
                       int64_t shift) {
  write_from(transcript, bank, reading, shift, bank->strokes - 1);
}

void transcribe_again(const Transcript* transcript, const Bank* bank, const Reading* reading,
                      int64_t shift) {
  uint64_t first = bank->strokes > REMEMBERED_STROKES ? bank->strokes - REMEMBERED_STROKES : 0;
  if (first < reading->first_stroke) first = reading->first_stroke;
  while (first < bank->strokes && !reading_has_placed(reading, first)) first++;
  if (first == bank->strokes) return;
  float late = 0;
  transcribe_begin(transcript,
                   place_position(reading_place_of(reading, first, &late)) + (double)shift);
  write_from(transcript, bank, reading, shift, first);
}
