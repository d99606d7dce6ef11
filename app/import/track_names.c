#include "app/import/track_names.h"

#include <stdio.h>
#include <string.h>

#include "base/numbers.h"
#include "base/text.h"

enum { MOST_WORDS = 64, WORD_SIZE = 32, MOST_NUMBER_DIGITS = 3 };

// Each has a space before and after it. A plural is found by its singular.
static const char* const ROLE_WORDS[] = {
    [ROLE_MIX] = " backing track music band playback instrumental stem other ",
    [ROLE_INSTRUMENT] =
        " accordion arp banjo bass bell bgv brass bv cello choir clap clav clave conga cowbell drum"
        " fiddle flute fx gtr guitar harmonies harmony harp hat hihat horn key keyboard kick loop"
        " mandolin orchestra organ overhead pad perc percussion piano rhodes sample sax saxophone"
        " seq sfx shaker snare string sub synth synthesizer tambourine tom trombone trumpet ukulele"
        " viola violin vocal voice vox wurli ",
    [ROLE_GUIDE] = " guide cue slate count countin countoff talkback guia ",
    [ROLE_CLICK] = " click clicktrack clic clk klick metronome metronom metro ",
};
// These may stand among those. After one of the last, a stem's word tells of a whole mix.
static const char FILLERS[] =
    " acoustic and bpm custom electric hi in intro lead left main mono only rhythm right solo "
    "stereo ";
static const char MIX_WORDS[] = " no with without minus plus w wo ";

typedef struct {
  char text[WORD_SIZE];
  size_t start;
} Word;

typedef struct {
  const char* name;
  int count;
  Word at[MOST_WORDS + 1];  // the last has only a start: where the name's ending begins
} NameWords;

static bool is_letter(char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }
static bool is_wordy(char c) { return is_letter(c) || is_digit(c) || (uint8_t)c >= 0x80; }

// A word is all letters or all digits.
static NameWords words_of(const char* path) {
  NameWords words = {.name = file_name(path)};
  const char* end = file_ending(path);
  for (const char* at = words.name; at < end && words.count < MOST_WORDS;) {
    Word word = {.start = (size_t)(at - words.name)};
    const char* first = at;
    for (; at < end && is_wordy(*at) && is_digit(*at) == is_digit(*first); at++) {
      if (at - first < WORD_SIZE - 1) word.text[at - first] = (char)(*at | 0x20 * is_letter(*at));
    }
    if (at == first) at++;
    if (*word.text) words.at[words.count++] = word;
  }
  words.at[words.count].start = (size_t)(end - words.name);
  return words;
}

static bool is_in(const char* list, const char* word) {
  char spaced[WORD_SIZE + 2];
  const int length = (int)strlen(word);
  (void)snprintf(spaced, sizeof spaced, " %s ", word);
  if (strstr(list, spaced)) return true;
  (void)snprintf(spaced, sizeof spaced, " %.*s ", length - 1, word);
  return length > 2 && word[length - 1] == 's' && strstr(list, spaced);
}

static StemRole role_of(const Word* word) {
  StemRole role = ROLE_CLICK;
  while (role != ROLE_UNKNOWN && !is_in(ROLE_WORDS[role], word->text)) role--;
  return role;
}

// Where the words that name the stem begin: at the first of them that is no number.
static int find_stem(const NameWords* words, int end, StemRole* role) {
  int first = end;
  for (int i = end - 1; i >= 0; i--) {
    const Word* word = &words->at[i];
    if (is_in(MIX_WORDS, word->text)) *role = ROLE_UNKNOWN;
    const StemRole own = role_of(word);
    const bool is_mark = is_digit(*word->text) || (!word->text[1] && *word->text != 'w');
    if (!own && !is_mark && !is_in(FILLERS, word->text)) break;
    if (own > *role) *role = own;
    if (!is_mark) first = i;
  }
  return *role ? first : words->count;
}

TrackName track_name_read(const char* path, int shared_words) {
  const NameWords words = words_of(path);
  TrackName name = {.role = ROLE_UNKNOWN};
  int end = words.count;
  while (end > 1 && end > words.count - shared_words && !role_of(&words.at[end - 1])) end--;
  const int stem = find_stem(&words, end, &name.role);
  if (name.role && stem <= 1 && (!stem || is_digit(*words.at[0].text))) return name;
  for (int i = 0; i < stem; i++) {
    const size_t length = strlen(name.song);
    (void)snprintf(name.song + length, sizeof name.song - length, "%s ", words.at[i].text);
  }
  track_title(words.name, words.at[stem].start, name.title);
  return name;
}

int track_names_shared_words(const char* a, const char* b) {
  const NameWords first = words_of(a);
  const NameWords second = words_of(b);
  int shared = 0;
  while (
      shared < min_int(first.count, second.count) &&
      !strcmp(first.at[first.count - 1 - shared].text, second.at[second.count - 1 - shared].text)) {
    shared++;
  }
  return shared;
}

// "01 Opener" and "7 - Opener" have one, but "99 Red Balloons" has not.
static size_t track_number_size(const char* text) {
  const size_t digits = strspn(text, "0123456789");
  const size_t gap = strspn(text + digits, " .-)");
  const bool is_set_off = *text == '0' || gap > 1 || (digits == 2 && *text <= '3');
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
  for (char* at = text; (at = strchr(at, '_'));) *at = ' ';
  char* start = text + track_number_size(text);
  cut_tempo(start);
  size_t length = strlen(start);
  while (length > 1 && strchr(" -([,", start[length - 1])) length--;
  text_import(title, NAME_SIZE, start, length);
}
