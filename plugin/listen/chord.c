#include "listen/chord.h"

#include <math.h>
#include <string.h>

static const double LINGER_S = 0.5;  // time for a hand to move to the next chord

static Chord keys_down(const Keyboard* keyboard) {
  Chord chord = {0};
  for (int note = 0; note < MIDI_NOTES && chord.count < MOST_CHORD_NOTES; note++) {
    if (keyboard->down[note]) chord.notes[chord.count++] = (uint8_t)note;
  }
  return chord;
}

void keyboard_hear(Keyboard* keyboard, Message message, double now_s) {
  const bool controller = message_type(message) == MIDI_CONTROLLER;
  if (is_note(message)) {
    keyboard->down[message.data1] = is_note_on(message);
  } else if (controller && message.data1 == CC_SUSTAIN) {
    keyboard->sustained = message.data2 >= 64;
  } else if (controller && message.data1 == CC_ALL_NOTES_OFF) {
    memset(keyboard->down, 0, sizeof keyboard->down);
  } else {
    return;
  }
  const Chord down = keys_down(keyboard);
  if (is_note_on(message)) keyboard->last = down;
  if (down.count) {
    keyboard->released_s = INFINITY;
  } else if (!keyboard->sustained) {
    keyboard->released_s = fmin(keyboard->released_s, now_s);
  }
}

Chord keyboard_chord(const Keyboard* keyboard, double now_s) {
  const Chord down = keys_down(keyboard);
  return down.count || now_s >= keyboard->released_s + LINGER_S ? down : keyboard->last;
}
