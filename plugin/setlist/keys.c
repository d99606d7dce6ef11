#include "setlist/keys.h"

#include <stddef.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "setlist/stems.h"
#include "setlist/values.h"
#include "song/life.h"

enum { MOST_NAMES = 3 };

const char* const SPLIT_NAMES[] = {
    [SPLIT_NONE] = "off",          [SPLIT_LEFT] = "left",           [SPLIT_RIGHT] = "right",
    [SPLIT_LEFT_OFF] = "left off", [SPLIT_RIGHT_OFF] = "right off", NULL};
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
    "off", "Both are music", "left", "Left side to the ears",
    "right", "Right side to the ears", "left off", "Left side off",
    "right off", "Right side off", NULL};
static const char* const CLICKS[] = {"on", "In the ears", "off", "Off", NULL};
static const char* const CUES[] = {
    "off", "Off", "on", "In the ears", "-6 dB", "In the ears, softer", "+6 dB", "In the ears, louder", NULL};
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
                   "be like 4/4, 7/8 or 6/8 in 2",
                   {"Meter", FOR_NO_RECORDING, .choices = METERS}},
    [KEY_COUNT_IN] = {{"count-in", "count", "count beats"}, "be beats, up to 28", {0}},
    [KEY_ANCHOR] = {{"anchor"}, "be on, off, or from 0 to 1", {0}},
    [KEY_LOOP] = {{"loop"}, "be on, off or auto", {0}},
    [KEY_MUTE] = {{"mute", "mutes"}, "list channels from 1 to 16", {0}},
    [KEY_SECTIONS] = {{"sections", "section"}, NULL, {0}},
    [KEY_STEM] = {{"stem", "stems"}, NULL, {0}},
    [KEY_SPLIT] = {{"split"},
                   "be left, right or off",
                   {"Sides", FOR_RECORDED_CLIP, .choices = SPLITS}},
    [KEY_LEVEL] = {{"level", "gain"},
                   "be " LEVEL_RANGE,
                   {"Level, dB", FOR_RECORDING, NULL, QUIETEST_DB, LOUDEST_DB, 0.1}},
    [KEY_TRANSPOSE] = {{"transpose"},
                       "be whole semitones, from -6 to +6",
                       {"Key", FOR_BACKING, .choices = SEMITONES}},
    [KEY_CLICK] = {{"click"},
                   "be on or off",
                   {"Forebeat’s click", FOR_ANY_SONG, .choices = CLICKS}},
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
    [KEY_LIVE] = {{"live"},
                  "be none, or list some of drums, percussion, bass, guitar, keys, lead vocal, "
                  "backing vocals and other",
                  {0}},
    [KEY_PROPOSED] = {{"proposed"}, "be on or off", {0}},
    [KEY_ORDER] = {{"order", "arrangement"}, NULL, {0}},
    [KEY_CUES] = {{"cues", "spoken cues"},
                  "be on, off, or a level such as -6 dB",
                  {"Spoken cues", FOR_ANY_SONG, .choices = CUES}},
    [KEY_CUE_FILE] = {{"cue-file"}, NULL, {0}},
    [KEY_LYRICS] = {{"lyrics", "lyric"}, "be a file of lyrics", {0}},
    [KEY_SEND] = {{"send", "sends"}, NULL, {0}},
    [KEY_SKIP] = {{"skip", "skipped"}, "be on or off", {0}},
    [KEY_SONG] = {{"song"}, NULL, {0}},
};

// The fields of a song that each key fills in.
#define FIELDS(first, last) \
  offsetof(ListedSong, first), offsetof(ListedSong, last) + sizeof((ListedSong*)0)->last
#define FIELD(name) FIELDS(name, name)

static const struct {
  size_t start, end;
  KeyOwner owner;
} KEY_VALUES[KEYS] = {
    [KEY_CLIP] = {FIELDS(clip, clip_routing), OF_SONG},
    [KEY_TEMPO] = {FIELD(options.bpm), OF_GRID},
    [KEY_START] = {FIELD(options.start_s), OF_GRID},
    [KEY_PICKUP] = {FIELD(options.pickup_beats), OF_GRID},
    [KEY_METER] = {FIELDS(meter, is_in_threes), OF_GRID},
    [KEY_COUNT_IN] = {FIELD(options.count_beats), OF_SONG},
    [KEY_ANCHOR] = {FIELD(options.anchor), OF_SONG},
    [KEY_LOOP] = {FIELD(options.loop), OF_SONG},
    [KEY_MUTE] = {FIELD(options.mutes), OF_SONG},
    [KEY_SECTIONS] = {FIELDS(section_count, sections_s), OF_GRID},
    [KEY_STEM] = {FIELDS(stem_count, stems), OF_SONG},
    [KEY_SPLIT] = {FIELD(split), OF_SONG},
    [KEY_LEVEL] = {FIELD(level_db), OF_SONG},
    [KEY_TRANSPOSE] = {FIELD(semitones), OF_GIG},
    [KEY_CLICK] = {FIELD(options.click), OF_SONG},
    [KEY_COAST] = {FIELD(options.coast_bars), OF_SONG},
    [KEY_START_ON] = {FIELD(options.start_on), OF_SONG},
    [KEY_FOLLOW] = {FIELD(options.follow), OF_SONG},
    [KEY_TIGHTNESS] = {FIELD(options.tightness), OF_SONG},
    [KEY_THEN] = {FIELD(options.then), OF_GIG},
    [KEY_NOTES] = {FIELD(notes), OF_SONG},
    [KEY_PART] = {FIELDS(part, wants_no_part), OF_GRID},
    [KEY_LIVE] = {FIELD(live), OF_GIG},
    [KEY_PROPOSED] = {FIELD(are_sections_proposed), OF_GRID},
    [KEY_ORDER] = {FIELD(order), OF_GIG},
    [KEY_CUES] = {FIELD(options.cue_gain), OF_SONG},
    [KEY_CUE_FILE] = {FIELDS(cue_file_count, cue_files), OF_SONG},
    [KEY_LYRICS] = {FIELD(lyrics), OF_SONG},
    [KEY_SEND] = {FIELD(sends), OF_SONG},
    [KEY_SKIP] = {FIELD(is_skipped), OF_GIG},
    [KEY_SONG] = {FIELD(library_title), OF_GIG},
};

KeyOwner key_owner(Key key) { return KEY_VALUES[key].owner; }

void key_copy(Key key, const ListedSong* from, ListedSong* to) {
  const size_t start = KEY_VALUES[key].start;
  memcpy((char*)to + start, (const char*)from + start, KEY_VALUES[key].end - start);
  to->key_lines[key] = from->key_lines[key];
}

bool key_is_same(Key key, const ListedSong* a, const ListedSong* b) {
  const size_t start = KEY_VALUES[key].start;
  return !memcmp((const char*)a + start, (const char*)b + start, KEY_VALUES[key].end - start);
}

const char* key_name(Key key) { return KEY_TABLE[key].names[0]; }

const char* key_wanted(Key key) { return KEY_TABLE[key].wanted; }

const KeyField* key_field(Key key) { return &KEY_TABLE[key].field; }

// `start` is a time, but it is also the name of the control that `start-on` stands for.
Key key_of(const char* name, const char* value) {
  static const char* const RULES[] = {"playing", "count", "arm"};
  for (int i = 0; names_are_same(name, key_name(KEY_START)) && i < COUNT_OF(RULES); i++) {
    const char* word = value + strspn(value, " \"'");
    if (take_word(&word, RULES[i])) return KEY_START_ON;
  }
  for (Key key = 0; key < KEYS; key++) {
    for (int i = 0; i < MOST_NAMES && KEY_TABLE[key].names[i]; i++) {
      if (names_are_same(name, KEY_TABLE[key].names[i])) return key;
    }
  }
  return KEYS;
}

Key key_like(const char* name) {
  Key key = 0;
  while (key < KEYS && !name_is_slip_for(name, key_name(key))) key++;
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
  const bool wordy =
      is_file || key_repeats(key) || key == KEY_LIVE || key == KEY_SONG || key == KEY_ORDER;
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
