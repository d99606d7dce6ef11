#include "setlist/keys.h"

#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "setlist/stems.h"
#include "setlist/values.h"
#include "song/life.h"

enum { MOST_SEMITONES = 6, LONGEST_COAST = 999, MOST_NAMES = 3 };
static const double LATEST_START_S = 3600;

const char* const SPLIT_NAMES[] = {
    [SPLIT_NONE] = "off", [SPLIT_LEFT] = "left", [SPLIT_RIGHT] = "right", NULL};
const char* const THEN_NAMES[] = {
    [THEN_WAIT] = "wait", [THEN_NEXT] = "next", [THEN_SEGUE] = "segue", NULL};
const char* const FOLLOW_NAMES[] = {
    [FOLLOW_BEAT] = "beat", [FOLLOW_FORM] = "form", [FOLLOW_OFF] = "off", NULL};
const char* const START_RULE_NAMES[] = {
    [START_ANY] = "playing", [START_COUNTED] = "count-in", [START_ARMED] = "arm", NULL};

// clang-format off
static const char* const METERS[] = {
    "2/4", "2/4", "3/4", "3/4", "4/4", "4/4", "5/4", "5/4",
    "6/8", "6/8", "7/8", "7/8", "9/8", "9/8", "12/8", "12/8", NULL};
static const char* const SEMITONES[] = {
    "6", "6 semitones up", "5", "5 semitones up", "4", "4 semitones up", "3", "3 semitones up",
    "2", "2 semitones up", "1", "1 semitone up", "0", "As recorded", "-1", "1 semitone down",
    "-2", "2 semitones down", "-3", "3 semitones down", "-4", "4 semitones down",
    "-5", "5 semitones down", "-6", "6 semitones down", NULL};
static const char* const SPLITS[] = {
    "off", "Both sides to the hall", "left", "Left side to the ears",
    "right", "Right side to the ears", NULL};
static const char* const CLICKS[] = {"on", "In the ears", "off", "No click from Forebeat", NULL};
static const char* const FOLLOWS[] = {
    "beat", "The drummer’s beat", "form", "Beat and form", "off", "Its own tempo", NULL};
static const char* const TIGHTNESSES[] = {
    "", "As for the other songs", "0.15", "Holds the time", "0.5", "Moves with me", "0.85", "Sticks to every stroke", NULL};
static const char* const THENS[] = {
    "next", "Get the next song ready", "segue", "Run into the next song",
    "wait", "Stay on this song", NULL};
// clang-format on

static const struct {
  const char* names[MOST_NAMES];  // the first is the one in the docs
  const char* wanted;             // NULL if its reader says what is wrong
  KeyField field;
} KEY_TABLE[KEYS] = {
    [KEY_CLIP] = {{"clip", "file"}, NULL, {0}},
    [KEY_TEMPO] = {{"tempo", "bpm"},
                   "be a number from 20 to 500",
                   {"Tempo", FOR_ONE_TEMPO, NULL, SLOWEST_RECORDING_BPM, FASTEST_RECORDING_BPM, 0}},
    [KEY_START] = {{"start"}, "be seconds, up to 3600", {0}},
    [KEY_PICKUP] = {{"pickup", "upbeat"}, "be beats, up to 28", {0}},
    [KEY_METER] = {{"meter", "metre", "time signature"},
                   "be like 4/4 or 7/8",
                   {"Meter", FOR_NO_RECORDING, .choices = METERS}},
    [KEY_COUNT_IN] = {{"count-in", "count", "count beats"}, "be beats, up to 28", {0}},
    [KEY_ANCHOR] = {{"anchor"}, "be on, off, or from 0 to 1", {0}},
    [KEY_LOOP] = {{"loop"}, "be on, off or auto", {0}},
    [KEY_MUTE] = {{"mute", "mutes"}, "list channels from 1 to 16", {0}},
    [KEY_SECTIONS] = {{"sections", "section"}, NULL, {0}},
    [KEY_STEM] = {{"stem", "stems"}, NULL, {0}},
    [KEY_SPLIT] = {{"split"},
                   "be left, right or off",
                   {"Outputs", FOR_RECORDED_CLIP, .choices = SPLITS}},
    [KEY_LEVEL] = {{"level", "gain"},
                   "be " LEVEL_RANGE,
                   {"Level, dB", FOR_RECORDING, NULL, QUIETEST_DB, LOUDEST_DB, 0.1}},
    [KEY_TRANSPOSE] = {{"transpose"},
                       "be whole semitones, from -6 to +6",
                       {"Key", FOR_BACKING, .choices = SEMITONES}},
    [KEY_CLICK] = {{"click"}, "be on or off", {"Click", FOR_ANY_SONG, .choices = CLICKS}},
    [KEY_COAST] = {{"coast", "coast bars"}, "be bars, from 1 to 999, or always", {0}},
    [KEY_START_ON] = {{"start-on", "starts on"}, "be playing, count-in or arm", {0}},
    [KEY_FOLLOW] = {{"follow"},
                    "be form, beat or off",
                    {"Follows", FOR_ANY_SONG, .choices = FOLLOWS}},
    [KEY_TIGHTNESS] = {{"tightness"},
                       "be from 0 to 1",
                       {"Feel", FOR_FOLLOWING, .choices = TIGHTNESSES}},
    [KEY_THEN] = {{"then"},
                  "be wait, next or segue",
                  {"At its end", FOR_ANY_SONG, .choices = THENS}},
    [KEY_NOTES] = {{"notes", "note"}, NULL, {0}},
    [KEY_PART] = {{"part", "drum part"}, "be a MIDI file, or off", {0}},
};

const char* key_name(Key key) { return KEY_TABLE[key].names[0]; }

const KeyField* key_field(Key key) { return &KEY_TABLE[key].field; }

// Whatever their case, and however their words are joined.
static bool is_same_name(const char* a, const char* b) {
  for (;; a++, b++) {
    a += strspn(a, " -_");
    b += strspn(b, " -_");
    if (strncasecmp(a, b, 1) != 0) return false;
    if (!*a) return true;
  }
}

// `start` is a time, but it is also the name of the control that `start-on` stands for.
Key key_of(const char* name, const char* value) {
  static const char* const RULES[] = {"playing", "count", "arm"};
  for (int i = 0; is_same_name(name, key_name(KEY_START)) && i < COUNT_OF(RULES); i++) {
    const char* word = value + strspn(value, " \"'");
    if (take_word(&word, RULES[i])) return KEY_START_ON;
  }
  for (Key key = 0; key < KEYS; key++) {
    for (int i = 0; i < MOST_NAMES && KEY_TABLE[key].names[i]; i++) {
      if (is_same_name(name, KEY_TABLE[key].names[i])) return key;
    }
  }
  return KEYS;
}

// A letter too many, too few or wrong, or two that have changed places.
static bool is_slip_for(const char* typed, const char* name) {
  while (*name && !strncasecmp(typed, name, 1)) typed++, name++;
  if (!*typed || !*name) return strlen(typed) + strlen(name) == 1;
  const bool swapped = !strncasecmp(typed, name + 1, 1) && !strncasecmp(typed + 1, name, 1);
  return !strcasecmp(typed + 1, name) || !strcasecmp(typed, name + 1) ||
         !strcasecmp(typed + 1 + swapped, name + 1 + swapped);
}

Key key_like(const char* name) {
  Key key = 0;
  while (key < KEYS && !is_slip_for(name, key_name(key))) key++;
  return key;
}

bool key_refuse(const char* name, Error* error) {
  fail(error, "\"%.40s\" is none of %s", name, key_name(0));
  for (Key key = 1; key < KEYS; key++) {
    fail(error, key + 1 < KEYS ? "%s, %s" : "%s or %s", error->text, key_name(key));
  }
  return false;
}

// A name may have a # or ; of its own, and a list may be parted by ; so there they need a space.
char* key_find_comment(Key key, char* text) {
  const bool is_file = key_is_file(key);
  const bool wordy = is_file || key_repeats(key);
  for (char* mark = value_find_unquoted(text, ";#"); mark; mark = strpbrk(mark + 1, ";#")) {
    const bool spaced = mark == text || mark[-1] == ' ';
    const bool apart =
        *mark == ';' ? spaced || (is_file && mark[1] == ' ') : spaced && !is_digit(mark[1]);
    const bool listing =
        key == KEY_MUTE && *mark == ';' && is_digit(mark[1 + strspn(mark + 1, " ")]);
    if (apart || (!wordy && !listing)) return mark;
  }
  return text + strlen(text);
}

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

static bool read_meter(const char* text, Signature* meter) {
  *meter = (Signature){0, 4};
  if (!take_whole(&text, &meter->count)) return false;
  if (take_word(&text, "/") && !take_whole(&text, &meter->unit)) return false;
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
    if (is_same_name(text, names[i])) return i;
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

static bool read_then(const char* text, Then* then) {
  const int choice = choice_of(text, THEN_NAMES);
  *then = (Then)max_int(choice, THEN_WAIT);
  return choice >= 0;
}

// A name, and then its bar: "Verse 2 17".
static bool read_section(char* text, ListedSong* song, Error* error) {
  char* digits = text + strlen(text);
  while (digits > text && is_digit(digits[-1])) digits--;
  const char* number = digits;
  int bar = 0;
  char* end = digits;
  while (end > text && strchr(" :=@", end[-1])) end--;
  if (!take_whole(&number, &bar) || end == text || end == digits || bar < 1 || bar > LAST_BAR) {
    return fail(error, "a section is a name and its bar, like \"Chorus 17\", not \"%.60s\"", text);
  }
  if (song->section_count && bar <= song->sections[song->section_count - 1].bar + 1) {
    return fail(error, "\"%.60s\" must begin after the section before it", text);
  }
  if (song->section_count + 1 == MOST_SECTIONS) {
    return fail(error, "there are too many sections");
  }
  *end = '\0';
  Section* section = &song->sections[song->section_count++];
  text_copy(section->name, NAME_SIZE, value_unquote(text));
  section->bar = bar - 1;
  return true;
}

static bool read_sections(char* text, ListedSong* song, Error* error) {
  while (text) {
    char* end = value_find_unquoted(text, ",;");
    if (end) *end++ = '\0';
    char* section = value_unquote(text);
    if (*section && !read_section(section, song, error)) return false;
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

static bool read_notes(const char* text, char notes[NOTES_SIZE], Error* error) {
  const size_t length = strlen(notes);
  const size_t room = NOTES_SIZE - length;
  return (size_t)snprintf(notes + length, room, "%s%s", length ? "\n" : "", text) < room ||
         fail(error, "a song's notes must have under %d characters", NOTES_SIZE);
}

static bool read_value(Key key, char* text, int line, ListedSong* song, Error* error) {
  SongOptions* options = &song->options;
  switch (key) {
    case KEY_CLIP:
      text_copy(song->clip, PATH_SIZE, text);
      return true;
    case KEY_TEMPO:
      return read_tempo(text, &options->bpm);
    case KEY_START:
      return read_start(text, &options->start_s);
    case KEY_PICKUP:
      return read_beats(text, &options->pickup_beats);
    case KEY_METER:
      return read_meter(text, &song->meter);
    case KEY_COUNT_IN:
      return read_count(text, &options->count_beats);
    case KEY_ANCHOR:
      return read_anchor(text, &options->anchor);
    case KEY_LOOP:
      return read_loop(text, &options->loop);
    case KEY_MUTE:
      return value_read_channels(text, &options->mutes);
    case KEY_SECTIONS:
      return read_sections(text, song, error);
    case KEY_STEM:
      return read_stem(text, line, song, error);
    case KEY_SPLIT:
      return read_split(text, &song->split);
    case KEY_LEVEL:
      return level_read(text, &song->level_db);
    case KEY_TRANSPOSE:
      return read_semitones(text, &song->semitones);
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
    case KEY_PART:
      return read_part(text, song);
    case KEY_NOTES:
      return read_notes(text, song->notes, error);
    default:
      return read_then(text, &options->then);
  }
}

bool key_read(Key key, char* text, int line, ListedSong* song, Error* error) {
  *key_find_comment(key, text) = '\0';
  text = value_unquote(text);
  song->key_lines[key] = line;
  if (!*text || read_value(key, text, line, song, error)) return true;
  const char* wanted = KEY_TABLE[key].wanted;
  return wanted && fail(error, "%s must %s, not \"%.60s\"", key_name(key), wanted, text);
}
