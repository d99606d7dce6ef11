#include "midi/transpose.h"

void transpose_notes(Sequence* file, int semitones, unsigned drums) {
  for (const Event* event = file->events; event != sequence_end(file); event++) {
    const Message message = event_message(file, event);
    const bool has_key = is_note(message) || message_type(message) == MIDI_KEY_PRESSURE;
    if (!has_key || drums & 1U << message_channel(message)) continue;
    int key = message.data1 + semitones;
    if (key < 0) key += SEMITONES_AN_OCTAVE;
    if (key >= MIDI_NOTES) key -= SEMITONES_AN_OCTAVE;
    file->store[event->offset + 1] = (uint8_t)key;
  }
}
