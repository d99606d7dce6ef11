#include "session/groove_text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Whole numbers only, so that no locale can change how they are written.
enum { FIELD_CELL, FIELD_DRUM, FIELD_NOTE, FIELD_VELOCITY, FIELD_PERCENT, FIELD_LATE, FIELDS };

void groove_text_format(const Bar* bar, char text[GROOVE_TEXT_SIZE]) {
  int length = snprintf(text, GROOVE_TEXT_SIZE, "%d", bar->beats);
  for (int cell = 0; cell < bar->beats * SLOTS; cell++) {
    for (int drum = 0; drum < DRUMS; drum++) {
      const Habit habit = bar->habits[cell][drum];
      if (habit.share < 0.005F) continue;
      length += snprintf(text + length, GROOVE_TEXT_SIZE - (size_t)length, " %d:%d:%d:%d:%ld:%ld",
                         cell, drum, habit.note, habit.velocity, lrintf(100 * habit.share),
                         lrintf(1000 * habit.late));
    }
  }
}

// Reads the separator and the number after it.
static bool take_number(const char** text, char separator, long low, long high, long* number) {
  if (separator && *(*text)++ != separator) return false;
  char* end = NULL;
  *number = strtol(*text, &end, 10);
  const bool valid = end != *text && *number >= low && *number <= high;
  *text = end;
  return valid;
}

static bool take_habit(Bar* bar, const char** text) {
  const long low[FIELDS] = {0, 0, 0, 1, 0, -250};
  const long high[FIELDS] = {(long)bar->beats * SLOTS - 1, DRUMS - 1, 127, 127, 100, 250};
  long field[FIELDS];
  for (int i = 0; i < FIELDS; i++) {
    if (!take_number(text, i ? ':' : ' ', low[i], high[i], &field[i])) return false;
  }
  bar->habits[field[FIELD_CELL]][field[FIELD_DRUM]] =
      (Habit){(float)field[FIELD_PERCENT] / 100, (float)field[FIELD_LATE] / 1000,
              (uint8_t)field[FIELD_VELOCITY], (uint8_t)field[FIELD_NOTE]};
  return true;
}

bool groove_text_parse(Bar* bar, const char* text) {
  memset(bar, 0, sizeof *bar);
  long beats = 0;
  bool valid = take_number(&text, 0, 0, MOST_BEATS, &beats);
  bar->beats = (int)beats;
  while (valid && *text) valid = take_habit(bar, &text);
  if (!valid) memset(bar, 0, sizeof *bar);
  return valid;
}
