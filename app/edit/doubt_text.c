#include "app/edit/doubt_text.h"

#include <stdio.h>
#include <string.h>

#include "app/edit/timing.h"
#include "base/numbers.h"
#include "base/text.h"
#include "clip/form_reader.h"
#include "midi/smf.h"
#include "setlist/values.h"

#define UNSURE "; The grid is not sure: listen to it with `forebeat grid`."

static void write_other(FILE* words, GridEdit other) {
  if (other.doublings) {
    (void)fputs(other.doublings > 0 ? "--double" : "--half", words);
  } else if (other.meter) {
    const Signature meter = signature_of_beats(other.meter, other.is_compound);
    (void)fprintf(words, "--meter %d/%d", meter.count, meter.unit);
  } else {
    (void)fprintf(words, "--move %g", other.move_beats);
  }
}

void doubt_write(const Doubt* doubt, char text[DOUBT_TEXT_SIZE]) {
  text_copy(text, DOUBT_TEXT_SIZE, doubt->is_unsure ? UNSURE : "");
  FILE* words = fmemopen(text, DOUBT_TEXT_SIZE, "a");
  if (!words) return;
  for (int i = 0; i < doubt->other_count; i++) {
    (void)fputs(i ? " or " : " Try ", words);
    write_other(words, doubt->others[i]);
  }
  if (doubt->other_count) (void)fputc('.', words);
  for (int i = 0; i < doubt->passage_count; i++) {
    const int from = (int)doubt->passages[i].from_s;
    const int to = (int)ceil(doubt->passages[i].to_s);
    (void)fprintf(words, "%s%d:%02d-%d:%02d", i ? ", " : " Check ", from / 60, from % 60, to / 60,
                  to % 60);
  }
  if (doubt->passage_count) (void)fputc('.', words);
  (void)fclose(words);
}

static bool take_other(const char** text, GridEdit* other) {
  char value[NAME_SIZE];
  const char* rest = value;
  other->doublings = take_word(text, "--double") ? 1 : -take_word(text, "--half");
  const bool is_meter = take_word(text, "--meter");
  if (other->doublings || !(is_meter || take_word(text, "--move"))) return other->doublings;
  size_t length = strcspn(*text, " ");
  length -= length && (*text)[length - 1] == '.';
  text_copy(value, length < sizeof value ? length + 1 : 1, *text);
  *text += length + strspn(*text + length, " ");
  return is_meter ? timing_read_meter(value, other, &(Error){0})
                  : take_signed(&rest, &other->move_beats) &&
                        fabs(other->move_beats) <= MOST_BEATS_A_BAR;
}

static bool take_time(const char** text, double* time_s) {
  int minutes = 0;
  int seconds = 0;
  const bool is_read =
      take_whole(text, &minutes) && take_word(text, ":") && take_whole(text, &seconds);
  *time_s = 60.0 * minutes + seconds;
  return is_read;
}

Doubt doubt_read(const char* line) {
  line += strspn(line, " ");
  Doubt doubt = {.is_unsure = take_word(&line, UNSURE)};
  if (!doubt.is_unsure) return doubt;
  for (GridEdit other = {0};
       take_word(&line, doubt.other_count ? "or" : "Try") && take_other(&line, &other);
       other = (GridEdit){0}) {
    doubt_add_other(&doubt, other);
  }
  take_word(&line, ".");
  for (Span* span = doubt.passages;
       doubt.passage_count < MOST_PASSAGES &&
       take_word(&line, doubt.passage_count ? "," : "Check") && take_time(&line, &span->from_s) &&
       take_word(&line, "-") && take_time(&line, &span->to_s);
       span++) {
    doubt.passage_count++;
  }
  return doubt;
}

void doubt_name(const Doubt* doubt, char text[DOUBT_TEXT_SIZE]) {
  static const char* const NAMES[] = {"the beats", "the tempo", "the meter", "beat one"};
  bool is_named[COUNT_OF(NAMES)] = {doubt->passage_count > 0};
  for (const GridEdit* other = doubt->others; other < doubt->others + doubt->other_count; other++) {
    const bool is_whole = other->move_beats == round(other->move_beats);
    is_named[other->doublings ? 1 : other->meter ? 2 : 3 * is_whole] = true;
  }
  int left = 0;
  for (int i = 0; i < COUNT_OF(NAMES); i++) left += is_named[i];
  *text = '\0';
  for (int i = 0, length = 0; i < COUNT_OF(NAMES); i++) {
    if (!is_named[i]) continue;
    left--;
    length += snprintf(text + length, (size_t)(DOUBT_TEXT_SIZE - length), "%s%s", NAMES[i],
                       left > 1 ? ", "
                       : left   ? " and "
                                : "");
  }
}

Doubt doubt_of_map(const char* path) {
  Sequence notes;
  Sequence metas;
  Doubt doubt = {0};
  if (smf_read(path, &notes, &metas)) return doubt;
  for (const Event* event = metas.events; event != sequence_end(&metas); event++) {
    char marker[sizeof LEAD_IN_MARKER + DOUBT_TEXT_SIZE];
    const char* rest = marker;
    text_import(marker, sizeof marker, (const char*)event_bytes(&metas, event) + 2,
                event->size - 2);
    if (take_word(&rest, LEAD_IN_MARKER)) doubt = doubt_read(rest);
  }
  sequence_free(&notes);
  sequence_free(&metas);
  return doubt;
}

// Sets `is_unsure` for each song that has such a comment, and gives the doubt of one of them.
static Doubt find_comments(const ListText* text, int wanted, bool* is_unsure) {
  Paths lines = {0};
  Doubt found = {0};
  list_text_lines(text, &lines, &(Error){0});
  for (int number = 1, song = -1; number <= lines.count; number++) {
    if (song + 1 < text->list.count && text->list.songs[song + 1].line == number) song++;
    const Doubt doubt = doubt_read(lines.at[number - 1]);
    if (song < 0 || !doubt.is_unsure) continue;
    if (is_unsure) is_unsure[song] = true;
    if (song == wanted) found = doubt;
  }
  paths_free(&lines);
  return found;
}

Doubt doubt_of_song(const ListText* text, int song) {
  const Doubt own = find_comments(text, song, NULL);
  const int number = text->list.songs[song].library_number;
  return own.is_unsure || number <= 0 ? own : find_comments(text->library, number - 1, NULL);
}

void doubt_find_unsure(const ListText* text, bool is_unsure[MOST_SONGS]) {
  bool in_library[MOST_LIBRARY_SONGS] = {0};
  if (text->library) find_comments(text->library, -1, in_library);
  for (int i = 0; i < text->list.count; i++) {
    const int number = text->list.songs[i].library_number;
    is_unsure[i] = number > 0 && in_library[number - 1];
  }
  find_comments(text, -1, is_unsure);
}
