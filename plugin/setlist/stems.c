#include "setlist/stems.h"

#include <string.h>

#include "base/text.h"
#include "setlist/clip_files.h"
#include "setlist/values.h"

bool level_read(const char* text, float* level_db) {
  double number = 0;
  if (!take_signed(&text, &number)) return false;
  take_word(&text, "dB");
  *level_db = (float)clamp(number, QUIETEST_DB, LOUDEST_DB);
  return !*text && number >= QUIETEST_DB && number <= LOUDEST_DB;
}

static bool take_outputs(const char** text, Routing* routing) {
  const bool ears = take_word(text, "ears") || take_word(text, "ear");
  if (ears || take_word(text, "hall")) {
    routing->first = bus_output(ears ? BUS_EARS : BUS_HALL) + 1;
    routing->last = routing->first + 1;
    return true;
  }
  return take_range(text, &routing->first, &routing->last) && routing->first >= 1 &&
         routing->last <= MOST_OUTPUTS;
}

static bool take_off(const char** text, Routing* routing) {
  const bool is_off = take_word(text, "off") || take_word(text, "muted") || take_word(text, "mute");
  routing->is_off |= is_off;
  if (is_off) take_word(text, ",");
  return is_off;
}

// A bare number after the comma could as well be a second output.
static bool read_routing(const char* text, Routing* routing, Error* error) {
  const char* rest = text;
  const bool is_off = take_off(&rest, routing);
  const bool taken = (is_off && (!*rest || strcasestr(rest, "dB")) && !strchr(rest, ',')) ||
                     take_outputs(&rest, routing);
  take_word(&rest, ",");
  if (!taken || (is_digit(*rest) && !strcasestr(rest, "dB"))) {
    return fail(error,
                "a stem goes to outputs from 1 to %d, like 5 or 5-6, or to the ears, or is off, "
                "not \"%.60s\"",
                MOST_OUTPUTS, text);
  }
  take_off(&rest, routing);
  return !*rest || level_read(rest, &routing->level_db) ||
         fail(error, "a stem's level must be " LEVEL_RANGE ", not \"%.60s\"", rest);
}

// With no arrow, a comma may be part of the name.
static void cut_level(char* text, Routing* routing) {
  for (char* comma = text; (comma = strchr(comma, ',')); comma++) {
    float level_db = 0;
    if (!strcasestr(comma, "dB") || !level_read(comma + 1 + strspn(comma + 1, " "), &level_db)) {
      continue;
    }
    routing->level_db = level_db;
    *comma = '\0';
    return;
  }
}

static bool names_recording(const char* text) {
  char name[STEM_PATH_SIZE];
  text_copy(name, sizeof name, text);
  return file_kind_by_name(value_unquote(name)) == FILE_AUDIO;
}

// "As" may be part of the name too, but not after its ending.
static bool cut_kind(char* text, Routing* routing, Error* error) {
  for (char* as = text; !names_recording(text) && (as = strcasestr(as, " as ")); as++) {
    *as = '\0';
    if (!names_recording(text)) {
      *as = ' ';
      continue;
    }
    const char* name = value_unquote(as + strlen(" as "));
    StemKinds kinds = 0;
    if (!stem_kinds_read(name, &kinds) || __builtin_popcount(kinds) != 1) {
      return fail(error, "a stem's kind is one like bass, keys or lead vocal, not \"%.60s\"", name);
    }
    routing->kind = (StemKind)__builtin_ctz(kinds);
  }
  return true;
}

bool stem_read(char* text, Stem* stem, Error* error) {
  const char* routing = value_cut_at_arrow(text);
  if (!routing) cut_level(text, &stem->routing);
  if (!cut_kind(text, &stem->routing, error)) return false;
  const char* path = value_unquote(text);
  if (!*path) return fail(error, "a stem needs a file, like \"stem = bass.wav -> 5\"");
  if (strlen(path) >= sizeof stem->path) return fail(error, "a stem's path is too long");
  text_copy(stem->path, sizeof stem->path, path);
  return !routing || read_routing(routing, &stem->routing, error);
}

bool stem_read_clip(char* text, ListedSong* song, Error* error) {
  Stem stem = {0};
  text_copy(song->clip, PATH_SIZE, text);
  if (file_kind_by_name(text) != FILE_TEXT) return true;
  Error cause;
  const bool is_read = stem_read(text, &stem, &cause);
  if (!names_recording(text)) return true;
  text_copy(song->clip, PATH_SIZE, stem.path);
  song->clip_routing = stem.routing;
  return is_read || fail(error, "%s", cause.text);
}

int stems_list(const ListedSong* song, Stem stems[MOST_STEMS + 1]) {
  const bool has_clip = file_kind_by_name(song->clip) == FILE_AUDIO;
  *stems = (Stem){.routing = song->clip_routing, .line = song->key_lines[KEY_CLIP]};
  text_copy(stems->path, sizeof stems->path, song->clip);
  memcpy(stems + has_clip, song->stems, (size_t)song->stem_count * sizeof *stems);
  return has_clip + song->stem_count;
}

static StemKind own_kind(const char* path, Routing routing) {
  const NameWords words = name_words_of_file(path);
  const StemKind kind = routing.kind ? routing.kind : stem_kind_of_name(&words);
  return kind ? kind : routing_is_to(routing, BUS_EARS) ? STEM_GUIDE : STEM_OTHER;
}

StemKind stem_kind(const ListedSong* song, const char* path, Routing routing) {
  bool is_named = routing.kind || strcmp(path, song->clip) != 0;
  for (int i = 0; !is_named && i < song->stem_count; i++) {
    is_named = kind_is_instrument(own_kind(song->stems[i].path, song->stems[i].routing));
  }
  return is_named ? own_kind(path, routing) : STEM_OTHER;
}

Routing stem_as_played(const ListedSong* song, const char* path, Routing routing) {
  routing.kind = stem_kind(song, path, routing);
  routing.is_off |= kinds_have(song->live, routing.kind) ||
                    (routing.kind == STEM_TIMECODE && routing.first <= bus_output(BUS_5_6));
  return routing;
}

static void leave_alone(const ListedSong* song, const char* path, Routing* routing, bool is_alone) {
  if (is_alone || !kind_is_for_the_ears(stem_kind(song, path, *routing))) {
    routing->is_off = !is_alone;
  }
}

void stems_leave_alone(ListedSong* song, int alone) {
  const int has_clip = file_kind_by_name(song->clip) == FILE_AUDIO;
  const int channel = alone - FIRST_ALONE_CHANNEL;
  song->live = 0;
  song->options.mutes = UINT16_MAX ^ (channel >= 0 && channel < MIDI_CHANNELS ? 1U << channel : 0);
  if (has_clip) leave_alone(song, song->clip, &song->clip_routing, alone == 1);
  for (int i = 0; i < song->stem_count; i++) {
    leave_alone(song, song->stems[i].path, &song->stems[i].routing, alone == has_clip + i + 1);
  }
}
