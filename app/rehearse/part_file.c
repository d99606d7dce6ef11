#include "app/rehearse/part_file.h"

#include <stdlib.h>

#include "base/median.h"
#include "midi/smf.h"

static const double NOTE_QUARTERS = 1.0 / 16;
static const double EARLY_BEATS = 0.125;   // a stroke this soon before bar 1 is on it
static const double MEANT_CHANGE = 0.08;   // of tempo: any less is drift
enum { STEADY_BARS = 3, FIRST_BARS = 8 };  // that show a tempo, at a change and at the top

static double beat_quarters(const PlayedSong* song) {
  return (double)song->chart.beat.grains / GRAINS_A_QUARTER;
}

// Is 0 unless its beats were drawn through strokes.
static double bar_w(const PlayedSong* song, int64_t bar) {
  const BeatGrid* grid = &song->beats.grid;
  const double from = played_bar(song, bar);
  const double to = played_bar(song, bar + 1);
  for (int beat = (int)from + song->bar_one; beat < (int)to + song->bar_one; beat++) {
    if (beat < 0 || beat >= grid->count || grid->beats[beat].weight == 0) return 0;
  }
  return (to - from) / (played_time_s(song, to) - played_time_s(song, from));
}

// The median of the nearest bars of drums, from one on in a direction; or 0 if there are too few.
static double w_from(const PlayedSong* song, int64_t bar, int step, int bars) {
  double found[FIRST_BARS];
  int count = 0;
  for (; bar >= 0 && bar < song->bars && count < bars; bar += step) {
    found[count] = bar_w(song, bar);
    count += found[count] > 0;
  }
  return count < STEADY_BARS ? 0 : median_of(found, count);
}

double played_w(const PlayedSong* song) {
  const double w = w_from(song, 0, 1, FIRST_BARS);
  return w > 0 ? w : 1 / grid_period_s(&song->beats.grid);
}

// The ratio by which the tempo changes at a bar line, or 1. The bar itself must have the new one.
static double change_at(const PlayedSong* song, int64_t bar) {
  const double before = w_from(song, bar - 1, -1, STEADY_BARS);
  const double after = w_from(song, bar, 1, STEADY_BARS);
  const double own = bar_w(song, bar);
  if (before == 0 || after == 0 || own == 0 || fabs(log(after / before)) < MEANT_CHANGE) return 1;
  return fabs(log(own / after)) < fabs(log(own / before)) ? after / before : 1;
}

static bool add_event(Sequence* score, double quarters, const uint8_t* bytes, size_t size) {
  return sequence_add(score, 0, quarters, bytes, size);
}

static bool add_tempo(Sequence* score, const PlayedSong* song, int64_t bar, double w) {
  const uint32_t us = (uint32_t)lround(1e6 / (w * beat_quarters(song)));
  const uint8_t bytes[] = {SMF_META, META_TEMPO, (uint8_t)(us >> 16), (uint8_t)(us >> 8),
                           (uint8_t)us};
  return add_event(score, played_bar(song, bar) * beat_quarters(song), bytes, sizeof bytes);
}

static bool add_tempi(Sequence* score, const PlayedSong* song) {
  double w = played_w(song);
  bool made = add_tempo(score, song, 0, w);
  for (int64_t bar = 1; made && bar < song->bars; bar++) {
    const double ratio = change_at(song, bar);
    if (ratio == 1) continue;
    made = add_tempo(score, song, bar, w *= ratio);
    bar += STEADY_BARS - 1;
  }
  return made;
}

static bool add_meters(Sequence* score, const Form* form) {
  bool made = true;
  for (const Meter* meter = form->meters; made && meter < form->meters + form->meter_count;
       meter++) {
    int power = 0;
    while (1 << power < form->signature.unit || (meter->grains << power) % GRAINS_A_WHOLE) power++;
    const uint8_t count = (uint8_t)((meter->grains << power) / GRAINS_A_WHOLE);
    const uint8_t bytes[] = {SMF_META, META_SIGNATURE, count, (uint8_t)power, 24, 8};
    made = add_event(score, (double)meter->grain / GRAINS_A_QUARTER, bytes, sizeof bytes);
  }
  return made;
}

static bool add_stroke(Sequence* score, const PlayedSong* song, const Stroke* stroke) {
  const double position = played_position(song, stroke->time_s);
  const double quarters = fmax(position, 0) * beat_quarters(song);
  bool made = true;
  if (position < -EARLY_BEATS || quarters + NOTE_QUARTERS > score->end_quarters) return made;
  for (Drum drum = 0; made && drum < DRUMS; drum++) {
    const uint8_t on[] = {MIDI_NOTE_ON | MIDI_DRUM_CHANNEL, stroke->note[drum],
                          stroke->velocity[drum]};
    const uint8_t off[] = {MIDI_NOTE_OFF | MIDI_DRUM_CHANNEL, stroke->note[drum], 0};
    made = !stroke->velocity[drum] || (add_event(score, quarters, on, sizeof on) &&
                                       add_event(score, quarters + NOTE_QUARTERS, off, sizeof off));
  }
  return made;
}

bool part_file_make(const PlayedSong* song, const char* path, ListText* text, Error* error) {
  Sequence score = {.end_quarters = played_bar(song, song->chart.length) * beat_quarters(song)};
  bool made = add_meters(&score, &song->form) && add_tempi(&score, song);
  for (int i = song->beats.first; made && i < song->beats.end; i++) {
    made = add_stroke(&score, song, &song->take->strokes[i]);
  }
  sequence_sort(&score);
  made = (made || fail_for_memory(error)) && list_text_add_midi(text, path, &score, error);
  sequence_free(&score);
  return made;
}
