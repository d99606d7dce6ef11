#include "play/bass.h"

enum { LOW_E = 28, OCTAVE = 12 };
enum { SOFTEST = 40 };  // kick pads send low velocities, at which a synthesiser is inaudible

// The root holds the first half of the bar and its middle. Later kicks walk the chord's other
// notes from the top, which in root position gives the fifth first.
int bass_choose(Bass* bass, Chord chord, int root, double bar_phase) {
  if (!chord.count) return root;
  root = LOW_E + modulo(chord.notes[0] - LOW_E, OCTAVE);
  const bool changed = root != bass->root;
  bass->root = root;
  if (changed || chord.count == 1 || bar_phase < 0.55) {
    bass->passing = 0;
    return root;
  }
  const int other = chord.notes[chord.count - 1 - bass->passing++ % (chord.count - 1)];
  return root + modulo(other - root, OCTAVE);
}

void bass_play(MidiOut* out, const NoteSettings* notes, int note, Expected kick, double now_s) {
  const int level = SOFTEST + kick.velocity * (127 - SOFTEST) / 127;
  const int velocity = clamp_int(level * notes->velocity / 100, 1, 127);
  midi_out_release(out, OWNER_PLAYER);
  midi_out_play(out, notes->channel - 1, note, velocity, note_ends_s(notes, now_s));
}
