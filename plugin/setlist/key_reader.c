#include "setlist/key_reader.h"

#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "setlist/stems.h"
#include "setlist/values.h"
#include "song/life.h"

enum { MOST_SEMITONES = 6, LONGEST_COAST = 999 };
static const double LATEST_START_S = 3600;

static bool read_switch(const char* text, int* on) {
  static const char* const ON[] = {"on", "yes", "true", "1", NULL};
  static const char* const OFF[] = {"off", "no", "false", "0", "none", NULL};
  *on = is_among(text, ON);
  return *on || is_among(text, OFF);
}

static bool read_tempo(const char* text, float* bpm) {
  double number = 0;
  if (!take_decimal(&text, &number)) return false;
  take_word(&text, "bpm");
  *bpm = (float)fmin(number, 1e6);
  return !*text && number >= SLOWEST_RECORDING_BPM && number <= FASTEST_RECORDING_BPM;
}

static bool read_start(const char* text, float* start_s) {
  static const char* const SECONDS[] = {"", "s", "sec", "secs", "second", "seconds", NULL};
  double number = 0;
  double seconds = 0;
  if (!take_decimal(&text, &number)) return false;
  if (take_word(&text, ":")) {
    if (!take_decimal(&text, &seconds)) return false;
    number = 60 * number + seconds;
  } else if (take_word(&text, "ms")) {
    number /= 1000;
  }
  *start_s = (float)fmin(number, LATEST_START_S);
  return is_among(text, SECONDS) && number <= LATEST_START_S;
}

static bool read_meter(const char* text, ListedSong* song) {
  Signature* meter = &song->meter;
  int beats = 0;
  *meter = (Signature){0, 4};
  if (!take_whole(&text, &meter->count)) return false;
  if (take_word(&text, "/") && !take_whole(&text, &meter->unit)) return false;
  song->is_in_threes = take_word(&text, "in");
  if (song->is_in_threes &&
      !(take_whole(&text, &beats) && meter->count == 3L * beats && meter->unit >= 8)) {
    return false;
  }
  const bool halves = meter->unit >= 2 && meter->unit <= 16 && !(meter->unit & (meter->unit - 1));
  return !*text && halves && meter->count >= 1 && meter->count <= LONGEST_BAR;
}

static bool read_beats(const char* text, int* beats) {
  static const char* const BEATS[] = {"", "beat", "beats", NULL};
  return take_whole(&text, beats) && is_among(text, BEATS) && *beats <= 4 * MOST_BEATS;
}

static bool read_count(const char* text, int* beats) {
  *beats = 0;
  return !strcasecmp(text, "any") || read_beats(text, beats);
}

static bool read_share(const char* text, float* share) {
  double number = 0;
  if (!take_decimal(&text, &number)) return false;
  if (take_word(&text, "%")) number /= 100;
  *share = (float)fmin(number, 1);
  return !*text && number <= 1;
}

static bool read_anchor(const char* text, float* anchor) {
  int on = 0;
  if (!read_switch(text, &on)) return read_share(text, anchor);
  *anchor = (float)on;
  return true;
}

// Its place among some names, which end with NULL; or -1.
static int choice_of(const char* text, const char* const* names) {
  for (int i = 0; names[i]; i++) {
    if (names_are_same(text, names[i])) return i;
  }
  return -1;
}

static bool read_loop(const char* text, int* loop) {
  if (strcasecmp(text, "auto") != 0) return read_switch(text, loop);
  *loop = LOOP_AUTO;
  return true;
}

static bool read_split(const char* text, Split* split) {
  int on = 0;
  *split = (Split)max_int(choice_of(text, SPLIT_NAMES), SPLIT_NONE);
  return *split != SPLIT_NONE || (read_switch(text, &on) && !on);
}

static bool read_semitones(const char* text, int* semitones) {
  static const char* const UNITS[] = {"", "st", "semitone", "semitones", NULL};
  double number = 0;
  if (!take_signed(&text, &number)) return false;
  *semitones = (int)clamp(number, -MOST_SEMITONES, MOST_SEMITONES);
  return is_among(text, UNITS) && *semitones == number;
}

static bool read_coast(const char* text, float* coast_bars) {
  static const char* const BARS[] = {"", "bar", "bars", NULL};
  int bars = 0;
  *coast_bars = INFINITY;
  if (!strcasecmp(text, "always")) return true;
  if (!take_whole(&text, &bars)) return false;
  *coast_bars = (float)bars;
  return is_among(text, BARS) && bars >= 1 && bars <= LONGEST_COAST;
}

static bool read_start_on(const char* text, int* rule) {
  *rule = strcasecmp(text, "count") ? choice_of(text, START_RULE_NAMES) : START_COUNTED;
  return *rule >= 0;
}

static bool read_follow(const char* text, Follow* follow) {
  const int choice = choice_of(text, FOLLOW_NAMES);
  int on = 0;
  const bool is_switch = read_switch(text, &on);
  *follow = choice >= 0 ? (Follow)choice : on ? FOLLOW_BEAT : FOLLOW_OFF;
  return choice >= 0 || is_switch;
}

static bool read_part(const char* text, ListedSong* song) {
  int on = 0;
  const bool is_switch = read_switch(text, &on);
  song->wants_no_part = is_switch && !on;
  text_copy(song->part, sizeof song->part, is_switch ? "" : text);
  return strlen(text) < sizeof song->part;
}

static bool read_mutes(const char* text, uint32_t* mutes) {
  uint16_t channels = 0;
  const bool is_read = value_read_channels(text, &channels);
  *mutes = channels | (strcasestr(text, "drums") ? MUTES_DRUMS : 0U);
  return is_read;
}

static bool read_flag(const char* text, bool* is_on) {
  int on = 0;
  const bool is_read = read_switch(text, &on);
  *is_on = on;
  return is_read;
}

static bool read_cues(const char* text, float* gain) {
  bool is_on = false;
  float level_db = 0;
  const bool is_switch = read_flag(text, &is_on);
  const bool is_read = is_switch || level_read(text, &level_db);
  *gain = is_switch ? (float)is_on : gain_of_db(level_db);
  return is_read;
}

static bool read_lyrics(const char* text, char path[STEM_PATH_SIZE]) {
  bool is_on = false;
  text_copy(path, STEM_PATH_SIZE, read_flag(text, &is_on) && !is_on ? "" : text);
  return !is_on && strlen(text) < STEM_PATH_SIZE;
}

static bool read_then(const char* text, Then* then) {
  const int choice = choice_of(text, THEN_NAMES);
  *then = (Then)max_int(choice, THEN_WAIT);
  return choice >= 0;
}

// Takes its place off the end of a section: a bar, or seconds as in "31.02 s". Returns where the
// name ends, or NULL.
static char* cut_place(char* text, bool* is_timed, double* place) {
  char* digits = text + strlen(text);
  *is_timed = digits > text && (digits[-1] | 0x20) == 's';
  digits -= *is_timed;
  while (*is_timed && digits > text && digits[-1] == ' ') digits--;
  while (digits > text && (is_digit(digits[-1]) || (*is_timed && digits[-1] == '.'))) digits--;
  char* end = digits;
  while (end > text && strchr(*is_timed ? " =@" : " :=@", end[-1])) end--;
  const char* number = digits;
  const bool is_read = take_decimal(&number, place) && strlen(number) == *is_timed;
  return is_read && end > text && end < digits && *place >= !*is_timed && *place <= LAST_BAR ? end
                                                                                             : NULL;
}

// A name, and then its place: "Verse 2 17".
static bool read_section(char* text, ListedSong* song, Error* error) {
  const int count = song->section_count;
  bool is_timed = false;
  double place = 0;
  char* end = cut_place(text, &is_timed, &place);
  if (!end) {
    return fail(error, "a section is a name and its bar, like \"Chorus 17\", not \"%.60s\"", text);
  }
  if (count && is_timed != song->has_timed_sections) {
    return fail(error, "a song's sections are all in bars or all in seconds, and \"%.60s\" is not",
                text);
  }
  if (count && place <= (is_timed ? song->sections_s[count - 1]
                                  : (double)song->sections[count - 1].bar + 1)) {
    return fail(error, "\"%.60s\" must begin after the section before it", text);
  }
  if (count + 1 == MOST_SECTIONS) return fail(error, "there are too many sections");
  *end = '\0';
  text_copy(song->sections[count].name, NAME_SIZE, value_unquote(text));
  song->has_timed_sections = is_timed;
  song->sections_s[count] = is_timed ? place : 0;
  song->sections[song->section_count++].bar = is_timed ? 0 : (int64_t)place - 1;
  return true;
}

static bool add_to_order(char* name, ListedSong* song, Error* error) {
  const size_t length = strlen(song->order);
  return (size_t)snprintf(song->order + length, ORDER_SIZE - length, "%s\n", name) <
             ORDER_SIZE - length ||
         fail(error, "an order must have under %d characters", ORDER_SIZE);
}

static bool read_each(char* text, bool (*read)(char* item, ListedSong* song, Error* error),
                      ListedSong* song, Error* error) {
  while (text) {
    char* end = value_find_unquoted(text, ",;");
    if (end) *end++ = '\0';
    char* item = value_unquote(text);
    if (*item && !read(item, song, error)) return false;
    text = end;
  }
  return true;
}

static bool read_stem(char* text, int line, ListedSong* song, Error* error) {
  if (song->stem_count == MOST_STEMS) {
    return fail(error, "there are over %d stems", MOST_STEMS);
  }
  Stem* stem = &song->stems[song->stem_count++];
  stem->line = line;
  return stem_read(text, stem, error);
}

static bool read_cue_file(const char* text, ListedSong* song, Error* error) {
  if (song->cue_file_count == MOST_CUE_FILES) {
    return fail(error, "a song can have up to %d cue files", MOST_CUE_FILES);
  }
  text_copy(song->cue_files[song->cue_file_count++], CUE_PATH_SIZE, text);
  return strlen(text) < CUE_PATH_SIZE || fail(error, "a cue file's path is too long");
}

static bool read_send(char* text, int line, SectionSends* sends, Error* error) {
  if (sends->count == MOST_SENDS) return fail(error, "a song can have up to %d sends", MOST_SENDS);
  SectionSend* send = &sends->at[sends->count++];
  send->line = line;
  return section_send_read(text, send, error);
}

static bool read_notes(const char* text, char notes[NOTES_SIZE], Error* error) {
  const size_t length = strlen(notes);
  const size_t room = NOTES_SIZE - length;
  return (size_t)snprintf(notes + length, room, "%s%s", length ? "\n" : "", text) < room ||
         fail(error, "a song's notes must have under %d characters", NOTES_SIZE);
}

// The keys that say how a song is played.
static bool read_option(Key key, char* text, SongOptions* options) {
  switch (key) {
    case KEY_TEMPO:
      return read_tempo(text, &options->bpm);
    case KEY_START:
      return read_start(text, &options->start_s);
    case KEY_PICKUP:
      return read_beats(text, &options->pickup_beats);
    case KEY_COUNT_IN:
      return read_count(text, &options->count_beats);
    case KEY_ANCHOR:
      return read_anchor(text, &options->anchor);
    case KEY_LOOP:
      return read_loop(text, &options->loop);
    case KEY_MUTE:
      return read_mutes(text, &options->mutes);
    case KEY_CLICK:
      return read_switch(text, &options->click);
    case KEY_COAST:
      return read_coast(text, &options->coast_bars);
    case KEY_START_ON:
      return read_start_on(text, &options->start_on);
    case KEY_FOLLOW:
      return read_follow(text, &options->follow);
    case KEY_TIGHTNESS:
      return read_share(text, &options->tightness);
    case KEY_CUES:
      return read_cues(text, &options->cue_gain);
    default:
      return read_then(text, &options->then);
  }
}

static bool read_value(Key key, char* text, int line, ListedSong* song, Error* error) {
  switch (key) {
    case KEY_CLIP:
      return stem_read_clip(text, song, error);
    case KEY_METER:
      return read_meter(text, song);
    case KEY_SECTIONS:
      return read_each(text, read_section, song, error);
    case KEY_STEM:
      return read_stem(text, line, song, error);
    case KEY_SPLIT:
      return read_split(text, &song->split);
    case KEY_LEVEL:
      return level_read(text, &song->level_db);
    case KEY_TRANSPOSE:
      return read_semitones(text, &song->semitones);
    case KEY_PART:
      return read_part(text, song);
    case KEY_NOTES:
      return read_notes(text, song->notes, error);
    case KEY_LIVE:
      return stem_kinds_read(text, &song->live) && song->live < 1U << STEM_CLICK;
    case KEY_PROPOSED:
      return read_flag(text, &song->are_sections_proposed);
    case KEY_ORDER:
      return is_among(text, (const char*[]){"off", "none", "as written", NULL}) ||
             read_each(text, add_to_order, song, error);
    case KEY_CUE_FILE:
      return read_cue_file(text, song, error);
    case KEY_LYRICS:
      return read_lyrics(text, song->lyrics);
    case KEY_SEND:
      return read_send(text, line, &song->sends, error);
    case KEY_SKIP:
      return read_flag(text, &song->is_skipped);
    case KEY_SONG:
      text_copy(song->library_title, NAME_SIZE, text);
      return true;
    default:
      return read_option(key, text, &song->options);
  }
}

bool key_read(Key key, char* text, int line, ListedSong* song, Error* error) {
  *key_find_comment(key, text) = '\0';
  text = value_unquote(text);
  song->key_lines[key] = line;
  if (!*text || read_value(key, text, line, song, error)) return true;
  const char* wanted = key_wanted(key);
  return wanted && fail(error, "%s must %s, not \"%.60s\"", key_name(key), wanted, text);
}
