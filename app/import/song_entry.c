#include "app/import/song_entry.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/edit/quoting.h"
#include "app/edit/timing_output.h"
#include "app/library/library_edit.h"
#include "base/numbers.h"
#include "base/text.h"
#include "clip/tempo_map.h"
#include "setlist/keys.h"
#include "setlist/stems.h"
#include "system/safe_file.h"

static const double LOOP_STARTS_BY_S = 0.06;

// What is to be written.
typedef struct {
  ListedSong song;  // only its files
  KeyValues values;
} SongEntry;

Routing song_entry_routing(const ListedSong* song, const char* typed, Routing routing) {
  Routing unstated = routing;
  unstated.kind = STEM_UNKNOWN;
  return stem_kind(song, typed, unstated) == routing.kind ? unstated : routing;
}

// A recording that goes to the ears, or whose MIDI file has another name, is a stem.
static bool name_files(const ListText* home, const SongFiles* files, const char* midi,
                       ListedSong* song, Error* error) {
  const bool has_clip = !files->midi && !is_for_the_ears(&files->audio[0]);
  Stem clip = {0};
  if (files->count - has_clip > MOST_STEMS) {
    return fail(error, "a song may have only %d stems", MOST_STEMS);
  }
  if (!has_clip && *midi && !list_name_file(home, midi, &clip, error)) return false;
  for (int i = 0; i < files->count; i++) {
    Stem* stem = i || !has_clip ? &song->stems[song->stem_count++] : &clip;
    if (!list_name_file(home, files->audio[i].path, stem, error)) return false;
    stem->routing = files->audio[i].routing;
    if (stem != &clip) stem->routing = song_entry_routing(song, stem->path, stem->routing);
  }
  text_copy(song->clip, PATH_SIZE, clip.path);
  if (has_clip) song->clip_routing = song_entry_routing(song, clip.path, clip.routing);
  return true;
}

// A short recording is taken for a loop, but one that begins after a gap or a count is none.
static bool is_short_song(const SongReport* report) {
  return report->length_s <= LONGEST_LOOP_S && timing_start_s(&report->timing) > LOOP_STARTS_BY_S;
}

static void set_value(KeyValues* values, Key key, const char* value) {
  text_copy(values->of[key], VALUE_SIZE, value);
}

// `given` has what the song would have otherwise.
static void set_sound_keys(HeardSong heard, const ListedSong* given, KeyValues* values) {
  const SongReport* report = heard.report;
  const Split split = heard.files->audio[0].routing.split;
  if (split != given->split) set_value(values, KEY_SPLIT, SPLIT_NAMES[split]);
  if (report->has_own_click != split_is_to_ears(split) || given->options.click > 0) {
    set_value(values, KEY_CLICK, report->has_own_click || !given->options.click ? "off" : "on");
  }
  if (isfinite(report->lufs)) {
    const double level_db = clamp(heard.target_lufs - report->lufs, QUIETEST_DB, LOUDEST_DB);
    (void)snprintf(values->of[KEY_LEVEL], VALUE_SIZE, "%+.1f dB", level_db);
  }
  for (int i = 0; !given->key_lines[KEY_CUES] && i < heard.files->count; i++) {
    if (heard.files->audio[i].routing.kind == STEM_GUIDE) set_value(values, KEY_CUES, "on");
  }
  if (is_short_song(report) && !given->key_lines[KEY_LOOP]) set_value(values, KEY_LOOP, "off");
}

// A list that does not say who plays live has a drummer all the same.
static void set_midi_keys(HeardSong heard, const ListedSong* given, KeyValues* values) {
  const SongReport* report = heard.report;
  const uint16_t drums = report->midi.of[STEM_DRUMS];
  if (drums && channel_kinds_select(&report->midi, UINT16_MAX) != drums &&
      !given->key_lines[KEY_MUTE] && !given->key_lines[KEY_LIVE]) {
    set_value(values, KEY_MUTE, "drums");
  }
  if (report->lacks_tempo && report->source == FROM_TAG) {
    (void)snprintf(values->of[KEY_TEMPO], VALUE_SIZE, "%.7g", report->timing.grid.bpm);
  }
}

static bool is_own_map(const char* path) {
  ClipFiles files = {0};
  text_copy(files.path, PATH_SIZE, path);
  Clip* clip = clip_load_unheard(&files, &(ListedSong){.options = NO_OPTIONS}, &(Error){0});
  const bool is_own = clip && clip->has_lead_in;
  clip_free(clip);
  return is_own;
}

// Finds the MIDI file that the song has, or else names the tempo map that it needs, if any.
static bool needs_new_map(const ListText* home, HeardSong heard, char midi[PATH_SIZE]) {
  const SongFiles* files = heard.files;
  SongReport* report = heard.report;
  const char* path = song_path(files);
  const bool needs_map =
      files->count && report->source != FROM_MIDI && !timing_is_plain(&report->timing);
  text_copy(midi, PATH_SIZE, files->midi ? files->midi : "");
  if (!*midi && !file_find_companion(path, midi)) {
    file_name_companion(path, midi);
    if (!file_changes_find(&home->files, midi)) {
      if (!needs_map) *midi = '\0';
      return needs_map;
    }
  }
  if (files->has_stale_map && is_own_map(midi)) return true;
  if (needs_map) {
    log_write(heard.log, LOG_WARNING,
              "%s needs a tempo map, and %s is in the way: it has one tempo for now", path, midi);
    report->doubt = (Doubt){.is_unsure = true};
  }
  return false;
}

// Returns NULL on failure.
static SongEntry* make_entry(ListText* home, HeardSong heard, const ListedSong* given,
                             bool keeps_timing, Error* error) {
  const Timing* timing = &heard.report->timing;
  char midi[PATH_SIZE];
  text_copy(midi, PATH_SIZE, heard.files->midi ? heard.files->midi : "");
  SongEntry* entry = calloc(1, sizeof *entry);
  const bool is_mapped = !keeps_timing && needs_new_map(home, heard, midi);
  if (!(entry ? name_files(home, heard.files, midi, &entry->song, error)
              : fail_for_memory(error)) ||
      (is_mapped && !(safe_file_may_write(midi, error) &&
                      timing_to_map(timing, &heard.report->doubt, midi, home, error)))) {
    free(entry);
    return NULL;
  }
  const bool is_in_midi = is_mapped || heard.report->source == FROM_MIDI || !heard.files->count;
  if (!keeps_timing) timing_to_keys(timing, is_in_midi, given, &entry->values);
  if (heard.files->count) set_sound_keys(heard, given, &entry->values);
  set_midi_keys(heard, given, &entry->values);
  return entry;
}

static bool put_lines(FILE* lines, const SongEntry* entry, Error* error) {
  bool put = true;
  for (int i = 0; put && i < song_file_count(&entry->song); i++) {
    put = quoting_put_file(lines, song_named_file(&entry->song, i), error);
  }
  for (Key key = 0; key < KEYS; key++) {
    if (*entry->values.of[key]) {
      (void)fprintf(lines, "\n%s = %s", key_name(key), entry->values.of[key]);
    }
  }
  return put;
}

// Sections would make a song of a loop.
static void put_sections(FILE* lines, SongReport* report) {
  enum { MOST_A_LINE = 8 };
  Proposal* sections = &report->sections;
  if (report->length_s <= LONGEST_LOOP_S && !is_short_song(report) && !sections->is_by_guide) {
    sections->count = 0;
  }
  for (int i = 0; i < sections->count; i += MOST_A_LINE) {
    char value[LINE_SIZE];
    quoting_sections(sections->at + i, NULL, min_int(sections->count - i, MOST_A_LINE), value);
    (void)fprintf(lines, "\n%s = %s", key_name(KEY_SECTIONS), value);
  }
  if (sections->count) (void)fprintf(lines, "\n%s = yes", key_name(KEY_PROPOSED));
}

bool song_entry_add(ListText* text, HeardSong heard, Error* error) {
  char* written = NULL;
  size_t size = 0;
  FILE* lines = open_memstream(&written, &size);
  if (!lines) return fail_for_memory(error);
  SongEntry* entry =
      make_entry(text->library ? text->library : text, heard, &text->defaults, false, error);
  char doubt[DOUBT_TEXT_SIZE];
  doubt_write(&heard.report->doubt, doubt);
  if (*doubt) (void)fprintf(lines, "\n%s", doubt);
  bool added = entry && put_lines(lines, entry, error);
  put_sections(lines, heard.report);
  added = !fclose(lines) && added &&
          library_add_new(text, song_report_title(heard.files, heard.report), written, error);
  free(entry);
  free(written);
  return added;
}

bool song_entry_replace(ListText* home, int song, HeardSong heard, bool keeps_timing,
                        Error* error) {
  SongEntry* entry = make_entry(home, heard, &home->list.songs[song], keeps_timing, error);
  if (!entry) return false;
  const ListedSong* files = &entry->song;
  Stem clip = {.routing = files->clip_routing};
  text_copy(clip.path, sizeof clip.path, files->clip);
  const bool done = list_edit_files(home, song, KEY_CLIP, &clip, *clip.path != '\0', error) &&
                    list_edit_files(home, song, KEY_STEM, files->stems, files->stem_count, error) &&
                    list_edit_values(home, song, &entry->values, error) &&
                    (heard.report->doubt.is_unsure || list_edit_make_sure(home, song, error));
  free(entry);
  return done;
}
