// Writes the backing clips that come with the plugin: write_clips FOLDER
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "midi/smf.h"

enum { BASS_CHANNEL = 1, KEYS_CHANNEL = 2, FINGERED_BASS = 33, KEYS_OCTAVE = 52, BASS_OCTAVE = 28 };
static const double QUARTER_S = 0.5;

// A rhythm has one character a step: '.' rests and '-' holds. The keys strike the chord on 'x'.
// The bass plays the chord's root, third, fifth, sixth, seventh or octave on 1, 3, 5, 6, 7 or 8.
typedef struct {
  const char* name;
  int beats, keys_program;
  const char* chords;  ///< one a bar: capitals are major, small letters minor
  const char *bass, *keys;
} Tune;

static const Tune TUNES[] = {
    {"rock", 4, 4, "aFCG", "1-1-1-1-1-1-5-1-", "x-----x-----x---"},
    {"funk", 4, 7, "eeeA", "1--1..8.1-.7.58.", "..x..x....x-.x.."},
    {"blues", 4, 16, "AAAADDAAEDAE", "1--3--5--6-5", "..x..x..x..x"},
    {"waltz", 3, 0, "CaFG", "1---5.", "..x.x."},
};

static int pitch_class(char chord) {
  static const int NATURALS[] = {9, 11, 0, 2, 4, 5, 7};
  return NATURALS[(chord | 0x20) - 'a'];
}

static int degree(char symbol, char chord) {
  static const int SEMITONES[] = {0, 2, 4, 5, 7, 9, 10, 12};
  return SEMITONES[symbol - '1'] - (symbol == '3' && chord >= 'a');
}

static void add(Sequence* clip, double quarters, Message message) {
  const uint8_t bytes[] = {message.status, message.data1, message.data2};
  if (!sequence_add(clip, quarters * QUARTER_S, quarters, bytes, message_size(message.status))) {
    abort();
  }
}

// Starts what a symbol stands for or, with a velocity of 0, ends it.
static void sound(Sequence* clip, double quarters, int channel, char symbol, char chord,
                  int velocity) {
  const int type = velocity ? MIDI_NOTE_ON : MIDI_NOTE_OFF;
  if (symbol == '.') return;
  if (symbol != 'x') {
    const int root = BASS_OCTAVE + modulo(pitch_class(chord) - BASS_OCTAVE, 12);
    add(clip, quarters, message_make(type, channel, root + degree(symbol, chord), velocity));
    return;
  }
  for (const char* tone = "135"; *tone; tone++) {
    const int note =
        KEYS_OCTAVE + modulo(pitch_class(chord) + degree(*tone, chord) - KEYS_OCTAVE, 12);
    add(clip, quarters, message_make(type, channel, note, velocity));
  }
}

static void compose(const Tune* tune, Sequence* clip) {
  const int steps = (int)strlen(tune->bass);
  const int total = steps * (int)strlen(tune->chords);
  struct {
    const char* rhythm;
    int channel, velocity;
    char symbol, chord;  ///< what is sounding
  } parts[] = {{tune->bass, BASS_CHANNEL, 100, '.', 0}, {tune->keys, KEYS_CHANNEL, 76, '.', 0}};
  add(clip, 0, message_make(MIDI_PROGRAM, BASS_CHANNEL, FINGERED_BASS, 0));
  add(clip, 0, message_make(MIDI_PROGRAM, KEYS_CHANNEL, tune->keys_program, 0));
  for (int step = 0; step <= total; step++) {
    const double quarters = (double)step * tune->beats / steps;
    for (int p = 0; p < COUNT_OF(parts); p++) {
      const char* symbol = step < total ? &parts[p].rhythm[step % steps] : ".";
      if (*symbol == '-') continue;
      sound(clip, quarters, parts[p].channel, parts[p].symbol, parts[p].chord, 0);
      parts[p].symbol = *symbol;
      parts[p].chord = tune->chords[step / steps];
      sound(clip, quarters, parts[p].channel, *symbol, parts[p].chord, parts[p].velocity);
    }
  }
}

int main(int argc, char** argv) {
  for (int i = 0; argc == 2 && i < COUNT_OF(TUNES); i++) {
    char path[4096];
    (void)snprintf(path, sizeof path, "%s/%s.mid", argv[1], TUNES[i].name);
    Sequence clip = {0};
    compose(&TUNES[i], &clip);
    FILE* file = fopen(path, "wb");
    const bool written = file && !smf_write(file, &clip);
    sequence_free(&clip);
    if (!file || fclose(file) || !written) {
      perror(path);
      return EXIT_FAILURE;
    }
  }
  return argc == 2 ? EXIT_SUCCESS : EXIT_FAILURE;
}
