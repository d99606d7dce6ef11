#include "sequencer.h"

static void hear_tick(Sequencer* sequencer, double time_s) {
  const double length_s = time_s - sequencer->tick_s;
  if (isfinite(sequencer->length_s)) {
    sequencer->most_change = fmax(sequencer->most_change, fabs(length_s / sequencer->length_s - 1));
  }
  sequencer->closest_s = fmin(sequencer->closest_s, length_s);
  sequencer->after_start_s = fmin(sequencer->after_start_s, time_s - sequencer->start_s);
  sequencer->length_s = length_s;
  sequencer->tick_s = time_s;
  sequencer->position += sequencer->playing;
  sequencer->since_beat++;
}

static void hear_start(Sequencer* sequencer, uint8_t status, double time_s) {
  if (status == MIDI_START) sequencer->position = 0;
  sequencer->playing = true;
  sequencer->start_s = time_s;
  sequencer->locating_s = fmin(sequencer->locating_s, time_s - sequencer->position_s);
}

static void hear_click(Sequencer* sequencer, int note) {
  const bool right =
      sequencer->position % 24 == 1 && (sequencer->position % 96 == 1) == (note == DOWNBEAT);
  sequencer->wrong_bars += sequencer->playing && !right;
  sequencer->wrong_beats += sequencer->clicks++ && sequencer->since_beat != 24;
  sequencer->since_beat = 0;
}

Sequencer sequencer_follow(const Rig* rig) {
  const Sequence* midi = &rig->offline.output;
  Sequencer sequencer = {.closest_s = INFINITY,
                         .after_start_s = INFINITY,
                         .locating_s = INFINITY,
                         .tick_s = -INFINITY,
                         .length_s = INFINITY,
                         .start_s = -INFINITY,
                         .position_s = -INFINITY};
  for (const Event* event = midi->events; event != sequence_end(midi); event++) {
    const uint8_t* bytes = event_bytes(midi, event);
    if (*bytes == MIDI_CLOCK) hear_tick(&sequencer, event->time_s);
    if (*bytes == MIDI_START || *bytes == MIDI_CONTINUE) {
      hear_start(&sequencer, *bytes, event->time_s);
    }
    if (*bytes == MIDI_STOP) sequencer.playing = false;
    if (*bytes == MIDI_SONG_POSITION && !sequencer.playing) {
      sequencer.position = 6 * (bytes[1] | bytes[2] << 7);
      sequencer.position_s = event->time_s;
    }
    if (*bytes == 0x99 && bytes[1] >= DOWNBEAT) hear_click(&sequencer, bytes[1]);
  }
  return sequencer;
}
