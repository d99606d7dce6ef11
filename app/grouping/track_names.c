#include "app/grouping/track_names.h"

#include <stdio.h>
#include <string.h>

#include "app/edit/quoting.h"
#include "base/numbers.h"
#include "base/text.h"

enum { MOST_NUMBER_DIGITS = 3 };

static bool names_stem(const NameWords* words, int index) {
  return stem_kind_at_end(words, index + 1).kind && !is_digit(*words->at[index].text);
}

TrackName track_name_read(const char* path, int shared_words) {
  const NameWords words = name_words_of_file(path);
  int end = words.count;
  while (end > 1 && end > words.count - shared_words && !names_stem(&words, end - 1)) end--;
  const NamedKind named = stem_kind_at_end(&words, end);
  const int stem = named.kind ? named.first : end;
  TrackName name = {.kind = named.kind, .is_vague = named.is_vague};
  if (name.kind && stem <= 1 && (!stem || is_digit(*words.at[0].text))) return name;
  for (int i = 0; i < stem; i++) {
    const size_t length = strlen(name.song);
    (void)snprintf(name.song + length, sizeof name.song - length, "%s ", words.at[i].text);
  }
  track_title(file_name(path), words.at[stem].start, name.title);
  return name;
}

// From the start for a step of 1, and from the end for -1.
static int count_shared(const NameWords* a, const NameWords* b, int step) {
  const Word* first = step > 0 ? a->at : a->at + max_int(a->count - 1, 0);
  const Word* second = step > 0 ? b->at : b->at + max_int(b->count - 1, 0);
  int shared = 0;
  for (int i = 0; shared < min_int(a->count, b->count); i += step, shared++) {
    if (strcmp(first[i].text, second[i].text) != 0) break;
  }
  return shared;
}

int track_names_shared_words(const char* a, const char* b) {
  const NameWords words[] = {name_words_of_file(a), name_words_of_file(b)};
  return count_shared(&words[0], &words[1], -1);
}

bool track_names_are_sides(const char* left, const char* right) {
  const NameWords words[] = {name_words_of_file(left), name_words_of_file(right)};
  const int place = count_shared(&words[0], &words[1], 1);
  return words[0].count == words[1].count &&
         place + count_shared(&words[0], &words[1], -1) + 1 == words[0].count &&
         word_is_in(" l left ", words[0].at[place].text) &&
         word_is_in(" r right ", words[1].at[place].text);
}

void track_names_shared_title(const char* a, const char* b, char title[NAME_SIZE]) {
  const NameWords words[] = {name_words_of_file(a), name_words_of_file(b)};
  const Word* own = words[0].at;
  const int leading = count_shared(&words[0], &words[1], 1);
  const int first = leading ? 0 : words[0].count - count_shared(&words[0], &words[1], -1);
  const int end = stem_kind_at_end(&words[0], leading ? leading : words[0].count).first;
  *title = '\0';
  if (end > first) {
    track_title(file_name(a) + own[first].start, own[end].start - own[first].start, title);
  }
}

// "01 Opener", "7 - Opener" and a splitter's "1_Opener_(Bass)" have one, but "99 Red Balloons" has
// not.
static size_t track_number_size(const char* text) {
  const size_t digits = strspn(text, "0123456789");
  const size_t gap = strspn(text + digits, " ._-)");
  const bool is_set_off = *text == '0' || gap > 1 || (digits == 2 && *text <= '3') ||
                          (text[digits] == '_' && strstr(text, "_("));
  const bool is_number = digits && digits <= MOST_NUMBER_DIGITS && gap && is_set_off;
  return is_number && text[digits + gap] ? digits + gap : 0;
}

static void cut_tempo(char* title) {
  char* mark = strcasestr(title, "bpm");
  if (!mark || mark[3 + strspn(mark + 3, " )]")]) return;
  while (mark > title && mark[-1] == ' ') mark--;
  const char* number_end = mark;
  while (mark > title && (is_digit(mark[-1]) || mark[-1] == '.' || mark[-1] == ',')) mark--;
  if (mark > title && mark < number_end) *mark = '\0';
}

void track_title(const char* name, size_t size, char title[NAME_SIZE]) {
  char text[TRACK_NAME_SIZE];
  text_import(text, sizeof text, name, size);
  quoting_flatten(text);
  char* start = text + track_number_size(text);
  for (char* at = start; (at = strchr(at, '_'));) *at = ' ';
  cut_tempo(start);
  size_t length = strlen(start);
  while (length > 1 && strchr(" -([,.", start[length - 1])) length--;
  text_import(title, NAME_SIZE, start, length);
}
