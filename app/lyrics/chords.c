#include "app/lyrics/chords.h"

#include <stdio.h>
#include <string.h>

#include "base/numbers.h"
#include "base/text.h"

enum { OCTAVE = 12, B_FLAT = 10, B_NATURAL = 11, TO_RELATIVE_MAJOR = 3 };

static bool take(const char** text, const char* part) {
  const bool is_there = !strncmp(*text, part, strlen(part));
  if (is_there) *text += strlen(part);
  return is_there;
}

// In semitones above C; or -1.
static int take_note(const char** text, bool is_german) {
  static const int NOTES[] = {9, 11, 0, 2, 4, 5, 7, 11};
  const char letter = **text;
  if (letter < 'A' || letter > 'H') return -1;
  ++*text;
  const int sharps = take(text, "#") || take(text, "♯") ? 1 : -(take(text, "b") || take(text, "♭"));
  return is_german && letter == 'B' && !sharps ? B_FLAT
                                               : modulo(NOTES[letter - 'A'] + sharps, OCTAVE);
}

static bool take_quality(const char** text) {
  static const char* const PARTS[] = {"maj", "Maj", "min",  "dim", "aug", "sus",
                                      "add", "alt", "omit", "no",  "mi",  "ma",
                                      "♯",   "♭",   "°",    "º",   "ø",   "Δ"};
  for (int i = 0; i < COUNT_OF(PARTS); i++) {
    if (take(text, PARTS[i])) return true;
  }
  const bool is_sign = **text && strchr("mM0123456789+-#b()^*", **text);
  *text += is_sign;
  return is_sign;
}

bool is_chord(const char* text, size_t size) {
  char chord[CHORD_SIZE];
  if (size >= CHORD_SIZE) return false;
  text_copy(chord, size + 1, text);
  const char* rest = chord + (*chord == '(');
  if (take_note(&rest, false) < 0) return false;
  while (take_quality(&rest) ||
         (take(&rest, "/") && (take_note(&rest, false) >= 0 || is_digit(*rest)))) {
  }
  return !*rest;
}

bool is_chord_mark(const char* text, size_t size) {
  const bool is_no_chord = (size == strlen("NC") && !strncmp(text, "NC", size)) ||
                           (size >= strlen("N.C") && !strncmp(text, "N.C.", size));
  return size && size < CHORD_SIZE && (is_no_chord || strspn(text, "|/:%.-") >= size);
}

Transposition transposition_of(const Lyrics* lyrics, int semitones) {
  static const bool HAS_FLATS[OCTAVE] = {1, 1, 0, 1, 0, 1, 0, 0, 1, 0, 1, 0};  // by major key
  Transposition by = {.semitones = modulo(semitones + lyrics->semitones, OCTAVE)};
  const char* first = NULL;
  for (int i = 0; i < lyrics->count; i++) {
    const LyricLine* line = &lyrics->lines[i];
    for (const char* chord = line->text; (chord = strchr(chord, CHORD_OPENS));) {
      if (!is_chord(chord + 1, (size_t)(strchr(chord, CHORD_CLOSES) - chord - 1))) {
        chord++;
        continue;
      }
      chord += 1 + (chord[1] == '(');
      if (!first) first = chord;
      by.is_german |= *chord == 'H';
    }
  }
  if (!first) return by;
  const int root = take_note(&first, by.is_german);
  const bool is_minor = *first == 'm' && first[1] != 'a';
  by.has_flats = HAS_FLATS[(root + by.semitones + is_minor * TO_RELATIVE_MAJOR) % OCTAVE];
  return by;
}

static const char* name_of(int note, Transposition by) {
  static const char* const NAMES[2][OCTAVE] = {
      {"C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"},
      {"C", "Db", "D", "Eb", "E", "F", "Gb", "G", "Ab", "A", "Bb", "B"}};
  if (by.is_german && note >= B_FLAT) return note == B_NATURAL ? "H" : "B";
  return NAMES[by.has_flats][note];
}

void chord_transpose(const char* chord, Transposition by, char moved[CHORD_SIZE]) {
  text_copy(moved, CHORD_SIZE, chord);
  if (!by.semitones || !is_chord(chord, strlen(chord))) return;
  size_t length = 0;
  while (*chord && length + strlen("C#") < CHORD_SIZE) {
    const int note = take_note(&chord, by.is_german);
    if (note < 0) {
      moved[length++] = *chord++;
    } else {
      length =
          (size_t)(stpcpy(moved + length, name_of((note + by.semitones) % OCTAVE, by)) - moved);
    }
  }
  moved[length] = '\0';
}
