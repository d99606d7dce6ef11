#include "app/lyrics/chordpro.h"

#include <math.h>
#include <string.h>

#include "app/lyrics/lyric_text.h"
#include "base/numbers.h"
#include "base/text.h"
#include "setlist/values.h"
#include "speech/vocabulary.h"

enum { MOST_MOVED = 12 };

bool labels_agree(const char* label, const char* name) {
  const int word = *label ? vocabulary_find(label) : WORD_VERSE;
  return word == WORD_NEXT ? texts_look_alike(label, name)
                           : word == (*name ? vocabulary_find(name) : WORD_VERSE);
}

static bool add_line(ChordProReader* reader, const char* words, Error* error) {
  LyricLine line = {.time_s = NAN, .paragraph = reader->paragraph};
  const char* chords = reader->chord_row;
  memcpy(line.label, reader->label, NAME_SIZE);
  reader->chord_row = NULL;
  reader->has_lines = true;
  return (chords ? lyric_merge(line.text, chords, words, error)
                 : lyric_append(line.text, words + strspn(words, " "), error)) &&
         lyrics_add(reader->lyrics, &line, error);
}

static bool end_chord_row(ChordProReader* reader, Error* error) {
  return !reader->chord_row || add_line(reader, "", error);
}

// A heading with nothing under it stands for the last paragraph of its kind.
static bool repeat_last(ChordProReader* reader, Error* error) {
  Lyrics* lyrics = reader->lyrics;
  int end = lyrics->count;
  while (end && !(*lyrics->lines[end - 1].label &&
                  labels_agree(lyrics->lines[end - 1].label, reader->label))) {
    end--;
  }
  int first = end;
  while (first && lyrics->lines[first - 1].paragraph == lyrics->lines[end - 1].paragraph) first--;
  for (int i = first; i < end; i++) {
    if (!lyrics_add(lyrics, &lyrics->lines[i], error)) return false;
    lyrics->lines[lyrics->count - 1].paragraph = reader->paragraph;
  }
  return true;
}

static bool begin_paragraph(ChordProReader* reader, const char* label, Error* error) {
  const bool is_bare =
      !reader->has_lines && !reader->chord_row && *reader->label && !reader->is_enclosed;
  const bool is_same = is_bare && *label && labels_agree(reader->label, label);
  if (!end_chord_row(reader, error) || (is_bare && !is_same && !repeat_last(reader, error))) {
    return false;
  }
  reader->paragraph++;
  reader->has_lines = reader->is_enclosed = reader->is_skipped = false;
  text_copy(reader->label, NAME_SIZE, label);
  return true;
}

// The label may be given as `label="Verse 1"`. One that says nothing of its kind is left out.
static bool enclose(ChordProReader* reader, const char* kind, char* value, Error* error) {
  static const char* const SKIPPED[] = {"tab", "grid", "abc", "ly", "svg", "textblock", NULL};
  char* stated = strcasestr(value, "label=");
  const char* label = value_unquote(stated ? stated + strlen("label=") : value);
  const bool is_telling =
      *label && (vocabulary_find(label) != WORD_NEXT || vocabulary_find(kind) == WORD_NEXT);
  const bool is_skipped = is_among(kind, SKIPPED);
  if (is_skipped) {
    reader->is_skipped = true;
    return end_chord_row(reader, error);
  }
  const bool is_begun = begin_paragraph(reader, is_telling ? label : kind, error);
  reader->is_enclosed = true;
  return is_begun;
}

static const char* short_kind(const char* name, const char* start) {
  static const char* const KINDS[] = {"verse", "chorus", "bridge", "tab", "grid"};
  for (int i = 0; strlen(name) == 3 && !strncasecmp(name, start, 2) && i < COUNT_OF(KINDS); i++) {
    if (!strncasecmp(name + 2, KINDS[i], 1)) return KINDS[i];
  }
  return NULL;
}

static bool read_transpose(Lyrics* lyrics, const char* value, Error* error) {
  double semitones = 0;
  if (*value && (!take_signed(&value, &semitones) || fabs(semitones) > MOST_MOVED)) {
    return fail(error, "transpose must be from -%d to %d", MOST_MOVED, MOST_MOVED);
  }
  if (!lyrics->count) lyrics->semitones = (int)semitones;
  return true;
}

// Most say how a sheet is to be printed, and are passed over.
static bool read_directive(ChordProReader* reader, char* name, Error* error) {
  static const char* const COMMENTS[] = {"c",  "comment",     "ci",        "comment_italic",
                                         "cb", "comment_box", "highlight", NULL};
  char* value = name + strcspn(name, ": ");
  if (*value) *value++ = '\0';
  value = value_unquote(value + strspn(value, ": "));
  const char* kind = name;
  if (take_word(&kind, "end_of_") || short_kind(name, "eo")) {
    const bool was_skipped = reader->is_skipped;
    reader->is_skipped = false;
    return was_skipped || begin_paragraph(reader, "", error);
  }
  if (reader->is_skipped) return true;
  if (take_word(&kind, "start_of_") || (kind = short_kind(name, "so"))) {
    return enclose(reader, kind, value, error);
  }
  if (!strcasecmp(name, "transpose")) return read_transpose(reader->lyrics, value, error);
  if (!strcasecmp(name, "chorus")) {
    return begin_paragraph(reader, "Chorus", error) && begin_paragraph(reader, "", error);
  }
  const bool is_heading = is_among(name, COMMENTS) && vocabulary_find(value) != WORD_NEXT;
  return !is_heading || reader->is_enclosed || begin_paragraph(reader, value, error);
}

bool chordpro_read_line(ChordProReader* reader, char* typed, Error* error) {
  char* start = typed + strspn(typed, " ");
  char* end = strrchr(start, '}');
  char label[NAME_SIZE];
  if (*start == '{' && !end) return fail(error, "a { has no } after it");
  if (*start == '{') {
    *end = '\0';
    const char* rest = end + 1 + strspn(end + 1, " ");
    return read_directive(reader, start + 1 + strspn(start + 1, " "), error) &&
           (!*rest || *rest == '#' || reader->is_skipped || add_line(reader, rest, error));
  }
  if (reader->is_skipped || (*start == '#' && !is_digit(start[1]))) return true;
  if (!*start) {
    const bool ends = (reader->has_lines || reader->chord_row) && !reader->is_enclosed;
    return ends ? begin_paragraph(reader, "", error) : end_chord_row(reader, error);
  }
  if (!reader->is_enclosed && lyric_read_heading(start, label)) {
    return begin_paragraph(reader, label, error);
  }
  if (!lyric_is_chord_row(typed)) {
    return (!strchr(typed, '[') || end_chord_row(reader, error)) && add_line(reader, typed, error);
  }
  const bool is_ended = end_chord_row(reader, error);
  reader->chord_row = typed;
  return is_ended;
}

bool chordpro_finish(ChordProReader* reader, Error* error) {
  return reader->is_skipped ? fail(error, "a start_of has no end_of after it")
                            : begin_paragraph(reader, "", error);
}
