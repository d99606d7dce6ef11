#include "app/import/song_entry.h"

#include <stdlib.h>
#include <string.h>

#include "app/edit/quoting.h"
#include "app/edit/timing_output.h"
#include "base/numbers.h"
#include "base/text.h"
#include "setlist/keys.h"
#include "setlist/stems.h"
#include "setlist/tempo_map.h"
#include "system/safe_file.h"

static const double LOOP_STARTS_BY_S = 0.06;

// A tag on one stem is likelier to name the stem than the song.
static const char* title_of(const SongFiles* files, const SongReport* report) {
  return *report->title && files->count == 1 ? report->title : files->title;
}

static bool put_file(FILE* lines, const char* list_path, Key key, const SongFile* file,
                     Error* error) {
  const Routing routing = {.first = file->routing.first, .last = file->routing.last};
  char typed[PATH_SIZE];
  char value[LINE_SIZE];
  if (file_as_typed(list_path, file->path, typed) && !strchr(typed, '\\') &&
      quoting_file(key, typed, routing, value)) {
    return fprintf(lines, "\n%s = %s", key_name(key), value) > 0;
  }
  return fail(error, "%s: a set list cannot hold this name: rename the file", file->path);
}

// A recording that goes to the ears, or whose MIDI file has another name, is a stem.
static bool has_audio_clip(const SongFiles* files) {
  return !files->midi && !is_for_the_ears(&files->audio[0]);
}

static bool put_files(FILE* lines, const char* list_path, const SongFiles* files, const char* midi,
                      Error* error) {
  const bool has_clip = has_audio_clip(files);
  bool put =
      has_clip || !*midi || put_file(lines, list_path, KEY_CLIP, &(SongFile){.path = midi}, error);
  for (int i = 0; put && i < files->count; i++) {
    put = put_file(lines, list_path, i || !has_clip ? KEY_STEM : KEY_CLIP, &files->audio[i], error);
  }
  return put;
}

// A short recording is taken for a loop, but one that begins after a gap or a count is none.
static bool is_short_song(const SongReport* report) {
  return report->length_s <= LONGEST_LOOP_S && timing_start_s(&report->timing) > LOOP_STARTS_BY_S;
}

static void set_value(KeyValues* values, Key key, const char* value) {
  text_copy(values->of[key], VALUE_SIZE, value);
}

static void set_sound_keys(const SongFiles* files, const SongReport* report,
                           const ListedSong* defaults, double target_lufs, KeyValues* values) {
  const Split split = files->audio[0].routing.split;
  if (split != defaults->split) set_value(values, KEY_SPLIT, SPLIT_NAMES[split]);
  if (report->has_own_click != (split != SPLIT_NONE) || defaults->options.click > 0) {
    set_value(values, KEY_CLICK, report->has_own_click || !defaults->options.click ? "off" : "on");
  }
  if (isfinite(report->lufs)) {
    const double level_db = clamp(target_lufs - report->lufs, QUIETEST_DB, LOUDEST_DB);
    (void)snprintf(values->of[KEY_LEVEL], VALUE_SIZE, "%+.1f dB", level_db);
  }
  if (is_short_song(report) && !defaults->key_lines[KEY_LOOP]) set_value(values, KEY_LOOP, "off");
}

// Finds the MIDI file that the song has, or else names the tempo map that it needs, if any.
static bool needs_new_map(const ListText* text, const SongFiles* files, SongReport* report,
                          char midi[PATH_SIZE], Log log) {
  const char* path = song_path(files);
  const bool needs_map = report->source != FROM_MIDI && !timing_is_plain(&report->timing);
  text_copy(midi, PATH_SIZE, files->midi ? files->midi : "");
  if (!*midi && !file_find_companion(path, midi)) {
    file_name_companion(path, midi);
    if (!file_changes_find(&text->files, midi)) {
      if (!needs_map) *midi = '\0';
      return needs_map;
    }
  }
  if (needs_map) {
    log_write(log, LOG_WARNING,
              "%s needs a tempo map, and %s is in the way: it has one tempo for now", path, midi);
    report->certainty = BEAT_UNSURE;
  }
  return false;
}

bool song_entry_add(ListText* text, const SongFiles* files, SongReport* report, double target_lufs,
                    Log log, Error* error) {
  char midi[PATH_SIZE];
  const bool is_mapped = needs_new_map(text, files, report, midi, log);
  KeyValues values = {0};
  timing_to_keys(&report->timing, is_mapped || report->source == FROM_MIDI, &text->defaults,
                 &values);
  if (files->count) set_sound_keys(files, report, &text->defaults, target_lufs, &values);
  if (report->has_midi_drums && !text->defaults.key_lines[KEY_MUTE]) {
    set_value(&values, KEY_MUTE, "drums");
  }
  char* entry = NULL;
  size_t size = 0;
  FILE* lines = open_memstream(&entry, &size);
  if (!lines) return fail_for_memory(error);
  char heading[LINE_SIZE];
  quoting_title(title_of(files, report), heading);
  (void)fprintf(lines, report->certainty == BEAT_SURE ? "%s" : "%s\n" UNSURE_NOTE, heading);
  bool added = put_files(lines, text->path, files, midi, error);
  for (Key key = 0; key < KEYS; key++) {
    if (*values.of[key]) (void)fprintf(lines, "\n%s = %s", key_name(key), values.of[key]);
  }
  added = !fclose(lines) && added &&
          (!is_mapped || (safe_file_may_write(midi, error) &&
                          timing_to_map(&report->timing, midi, text, error))) &&
          list_text_append(text, entry, error);
  free(entry);
  return added;
}

void song_entry_describe(FILE* output, const SongFiles* files, const SongReport* report) {
  static const char* const SOURCES[] = {[FROM_MUSIC] = "",
                                        [FROM_CLICK] = ", by its click",
                                        [FROM_MIDI] = ", by its MIDI file",
                                        [FROM_TAG] = ", by its stated tempo"};
  char timing[TIMING_TEXT_SIZE];
  timing_describe(&report->timing, timing);
  const long seconds = lround(report->length_s);
  (void)fprintf(output, "%s: %s, %ld:%02ld, %s%s", title_of(files, report), timing, seconds / 60,
                seconds % 60, report->certainty == BEAT_SURE ? "sure" : "NOT SURE",
                SOURCES[report->source]);
  if (files->count > 1) (void)fprintf(output, "; %d stems", files->count);
  for (const SongFile* file = files->audio; file < files->audio + files->count; file++) {
    const Split split = file->routing.split;
    const char* side = split == SPLIT_LEFT ? "the left side" : "the right side";
    if (split || is_for_the_ears(file)) {
      (void)fprintf(output, "; %s to the ears", split ? side : file_name(file->path));
    }
  }
  (void)fputc('\n', output);
}
