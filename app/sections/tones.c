#include "app/sections/tones.h"

#include <math.h>

#include "base/numbers.h"
#include "midi/message.h"

enum { BASS_BANDS = 2 * SEMITONES, LOWEST_TREBLE_KEY = 52 };
static const double LONGEST_NOTE_S = 8, DRUM_S = 0.1;

bool tones_of_sound(const Spectra* spectra, Frames* tones) {
  *tones = (Frames){.width = TONE_WIDTH};
  if (!frames_add(tones, spectra->notes.count)) return false;
  for (int frame = 0; frame < tones->count; frame++) {
    const float* notes = frames_row(&spectra->notes, frame);
    const float* bands = frames_row(&spectra->attacks, frame);
    float* row = frames_row(tones, frame);
    for (int i = 0; i < NOTE_BANDS; i++) {
      row[(i < BASS_BANDS ? TONE_BASS : TONE_TREBLE) + i % SEMITONES] += notes[i];
    }
    for (int i = 0; i < ATTACK_BANDS; i++) {
      row[TONE_LEVELS + i * LEVEL_BANDS / ATTACK_BANDS] += squaref(bands[i]);
    }
  }
  return true;
}

static void add_note(const Frames* tones, Message note, bool is_drum, double from_s, double to_s) {
  const float strength = (float)note.data2 / INT8_MAX;
  const int end = min_int((int)(to_s * FRAMES_A_SECOND), tones->count);
  for (int frame = max_int((int)(from_s * FRAMES_A_SECOND), 0); frame < end; frame++) {
    float* row = frames_row(tones, frame);
    row[TONE_LEVELS + message_channel(note) % LEVEL_BANDS] += squaref(strength);
    if (is_drum) continue;
    row[(note.data1 < LOWEST_TREBLE_KEY ? TONE_BASS : TONE_TREBLE) + note.data1 % SEMITONES] +=
        strength;
  }
}

bool tones_of_notes(const Sequence* notes, unsigned unpitched, Frames* tones) {
  const Event* begun[MIDI_CHANNELS][MIDI_NOTES] = {{0}};
  *tones = (Frames){.width = TONE_WIDTH};
  if (!frames_add(tones, (int)(notes->end_s * FRAMES_A_SECOND) + 1)) return false;
  for (const Event* event = notes->events; event != sequence_end(notes); event++) {
    const Message message = event_message(notes, event);
    if (!is_note(message)) continue;
    const Event** last = &begun[message_channel(message)][message.data1];
    if (unpitched >> message_channel(message) & 1) {
      if (is_note_on(message)) {
        add_note(tones, message, true, event->time_s, event->time_s + DRUM_S);
      }
      continue;
    }
    if (*last) {
      add_note(tones, event_message(notes, *last), false, (*last)->time_s,
               fmin(event->time_s, (*last)->time_s + LONGEST_NOTE_S));
    }
    *last = is_note_on(message) ? event : NULL;
  }
  return true;
}
