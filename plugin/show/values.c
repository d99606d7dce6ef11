#include "show/values.h"

#include <string.h>
#include <strings.h>

#include "midi/message.h"
#include "show/text.h"

enum { SLOWEST_RECORDING_BPM = 20, FASTEST_RECORDING_BPM = 500, LAST_BAR = 100000 };
static const double LATEST_START_S = 3600;

Key key_named(const char* name) {
  static const struct {
    const char* name;
    Key key;
  } NAMES[] = {{"clip", KEY_CLIP},         {"file", KEY_CLIP},           {"tempo", KEY_TEMPO},
               {"bpm", KEY_TEMPO},         {"start", KEY_START},         {"meter", KEY_METER},
               {"metre", KEY_METER},       {"timesignature", KEY_METER}, {"countin", KEY_COUNT_IN},
               {"count", KEY_COUNT_IN},    {"countbeats", KEY_COUNT_IN}, {"anchor", KEY_ANCHOR},
               {"loop", KEY_LOOP},         {"mute", KEY_MUTE},           {"mutes", KEY_MUTE},
               {"sections", KEY_SECTIONS}, {"section", KEY_SECTIONS}};
  char joined[NAME_SIZE] = "";
  for (size_t length = 0; *name && length + 1 < sizeof joined; name++) {
    if (!strchr(" -_", *name)) joined[length++] = *name;
  }
  for (int i = 0; i < COUNT_OF(NAMES); i++) {
    if (!strcasecmp(joined, NAMES[i].name)) return NAMES[i].key;
  }
  return KEYS;
}

static char* trim(char* text) {
  text += strspn(text, " ");
  for (size_t length = strlen(text); length && text[length - 1] == ' ';) text[--length] = '\0';
  return text;
}

// Where the quotation that a text begins with ends, or NULL. `inside` is what it holds.
static char* quotation_end(char* text, char** inside, char** inside_end) {
  static const char* const QUOTES[][2] = {{"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"},
                                          {"„", "“"},   {"”", "”"}, {"«", "»"}};
  for (int i = 0; i < COUNT_OF(QUOTES); i++) {
    if (strncmp(text, QUOTES[i][0], strlen(QUOTES[i][0])) != 0) continue;
    *inside = text + strlen(QUOTES[i][0]);
    for (*inside_end = *inside; (*inside_end = strstr(*inside_end, QUOTES[i][1])); ++*inside_end) {
      char* end = *inside_end + strlen(QUOTES[i][1]);
      if (strchr(" ,;#", *end)) return end;  // else it is an apostrophe
    }
  }
  return NULL;
}

// The first of some characters that is not within a quotation at the start, or NULL.
static char* find_unquoted(char* text, const char* characters) {
  char* inside = NULL;
  char* inside_end = NULL;
  char* end = quotation_end(text + strspn(text, " "), &inside, &inside_end);
  return strpbrk(end ? end : text, characters);
}

char* value_unquote(char* text) {
  char* inside = NULL;
  char* inside_end = NULL;
  text = trim(text);
  const char* end = quotation_end(text, &inside, &inside_end);
  if (!end || *end) return text;
  *inside_end = '\0';
  return trim(inside);
}

// A name may have a # or ; of its own, and a list may be parted by ; so there they need a space.
static void cut_comment(Key key, char* text) {
  const bool wordy = key == KEY_CLIP || key == KEY_SECTIONS;
  for (char* mark = find_unquoted(text, ";#"); mark; mark = strpbrk(mark + 1, ";#")) {
    const bool spaced = mark == text || mark[-1] == ' ';
    const bool apart =
        *mark == ';' ? spaced || (key == KEY_CLIP && mark[1] == ' ') : spaced && !is_digit(mark[1]);
    const bool listing =
        key == KEY_MUTE && *mark == ';' && is_digit(mark[1 + strspn(mark + 1, " ")]);
    if (apart || (!wordy && !listing)) *mark = '\0';
    if (!*mark) return;
  }
}

static bool take_word(const char** text, const char* word) {
  if (strncasecmp(*text, word, strlen(word)) != 0) return false;
  *text += strlen(word);
  *text += strspn(*text, " ");
  return true;
}

static bool take_whole(const char** text, int* number) {
  if (!is_digit(**text)) return false;
  for (*number = 0; is_digit(**text); ++*text) {
    *number = min_int(*number, 1 << 24) * 10 + **text - '0';
  }
  return take_word(text, "");
}

bool take_decimal(const char** text, double* number) {
  const char* at = *text;
  *number = 0;
  for (; is_digit(*at); at++) *number = 10 * *number + (*at - '0');
  if ((*at == '.' || *at == ',') && is_digit(at[1])) {
    double place = 1;
    while (is_digit(*++at)) *number += (*at - '0') * (place /= 10);
  }
  if (at == *text) return false;
  *text = at;
  return take_word(text, "");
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

static bool read_count(const char* text, int* beats) {
  static const char* const BEATS[] = {"", "beat", "beats", NULL};
  *beats = 0;
  if (!strcasecmp(text, "any")) return true;
  return take_whole(&text, beats) && is_among(text, BEATS) && *beats <= 4 * MOST_BEATS;
}

static bool read_anchor(const char* text, float* anchor) {
  int on = 0;
  double number = 0;
  if (read_switch(text, &on)) {
    *anchor = (float)on;
    return true;
  }
  if (!take_decimal(&text, &number)) return false;
  if (take_word(&text, "%")) number /= 100;
  *anchor = (float)fmin(number, 1);
  return !*text && number <= 1;
}

bool value_read_channels(const char* text, uint16_t* channels) {
  *channels = 0;
  for (; *text; text += strspn(text, " ,;")) {
    int first = 1;
    int last = MIDI_CHANNELS;
    if (take_word(&text, "none") || take_word(&text, "and")) continue;
    if (take_word(&text, "drums")) {
      first = last = MIDI_DRUM_CHANNEL + 1;
    } else if (!take_word(&text, "all")) {
      if (!take_whole(&text, &first)) return false;
      last = first;
      const bool range = take_word(&text, "-") || take_word(&text, "–");
      if (range && !take_whole(&text, &last)) return false;
    }
    if (first < 1 || last < first || last > MIDI_CHANNELS) return false;
    *channels |= (uint16_t)((1U << last) - (1U << (first - 1)));
  }
  return true;
}

// A name, and then its bar: "Verse 2 17".
static bool read_section(char* text, ListedSong* song, Cause* cause) {
  char* digits = text + strlen(text);
  while (digits > text && is_digit(digits[-1])) digits--;
  const char* number = digits;
  int bar = 0;
  char* end = digits;
  while (end > text && strchr(" :=@", end[-1])) end--;
  if (!take_whole(&number, &bar) || end == text || end == digits || bar < 1 || bar > LAST_BAR) {
    return fail_with(cause, "a section is a name and its bar, like \"Chorus 17\", not \"%.60s\"",
                     text);
  }
  if (song->section_count && bar <= song->sections[song->section_count - 1].bar + 1) {
    return fail_with(cause, "\"%.60s\" must begin after the section before it", text);
  }
  if (song->section_count + 1 == MOST_SECTIONS) {
    return fail_with(cause, "there are too many sections");
  }
  *end = '\0';
  Section* section = &song->sections[song->section_count++];
  text_copy(section->name, NAME_SIZE, value_unquote(text));
  section->bar = bar - 1;
  return true;
}

static bool read_sections(char* text, ListedSong* song, Cause* cause) {
  while (text) {
    char* end = find_unquoted(text, ",;");
    if (end) *end++ = '\0';
    char* section = value_unquote(text);
    if (*section && !read_section(section, song, cause)) return false;
    text = end;
  }
  return true;
}

bool value_read(Key key, char* text, ListedSong* song, Cause* cause) {
  Terms* terms = &song->terms;
  cut_comment(key, text);
  text = value_unquote(text);
  if (!*text) return true;
  const char* wanted = NULL;
  switch (key) {
    case KEY_CLIP:
      text_copy(song->clip, PATH_SIZE, text);
      break;
    case KEY_TEMPO:
      if (!read_tempo(text, &terms->bpm)) wanted = "tempo must be a number from 20 to 500";
      break;
    case KEY_START:
      if (!read_start(text, &terms->start_s)) wanted = "start must be seconds, up to 3600";
      break;
    case KEY_METER:
      if (!read_meter(text, &song->meter)) wanted = "meter must be like 4/4 or 7/8";
      break;
    case KEY_COUNT_IN:
      if (!read_count(text, &terms->count_beats)) wanted = "count-in must be beats, up to 28";
      break;
    case KEY_ANCHOR:
      if (!read_anchor(text, &terms->anchor)) wanted = "anchor must be on, off, or from 0 to 1";
      break;
    case KEY_LOOP:
      if (!read_switch(text, &terms->loop)) wanted = "loop must be on or off";
      break;
    case KEY_MUTE:
      if (!value_read_channels(text, &terms->mutes)) {
        wanted = "mute must list channels from 1 to 16";
      }
      break;
    default:
      return read_sections(text, song, cause);
  }
  return !wanted || fail_with(cause, "%s, not \"%.60s\"", wanted, text);
}
