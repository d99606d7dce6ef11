#include "clip/song_source.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clip/part_reader.h"
#include "clip/section_keys.h"
#include "clip/tempo_map.h"
#include "setlist/clip_files.h"
#include "setlist/library.h"
#include "setlist/stems.h"

static const double OPENING_S = 2;  // that are decoded before a song is ready

// Puts it before a cause. Returns false.
static bool fail_at_line(int line, Error* error) {
  return fail(error, line < 0 ? "line %d of the library: %s" : "line %d: %s", abs(line),
              error->text);
}

static bool check_sections(const Clip* clip, const TempoMap* map, const ListedSong* song,
                           const Chart* chart, Error* error) {
  if (!song->section_count || song->has_timed_sections) return true;
  const Section* last = &song->sections[song->section_count - 1];
  // With no meter, the bars are as long as the control says, and that may yet change.
  const int64_t bars = clip->form.meter_count ? tempo_map_bars(map, chart) : 0;
  if (!bars || last->bar < bars) return true;
  fail(error, "%s begins in bar %ld, but the clip has %ld", last->name, (long)last->bar + 1,
       (long)bars);
  return fail_at_line(song->key_lines[KEY_SECTIONS], error);
}

static bool check_song(const Clip* clip, const ListedSong* song, Error* error) {
  // Of the ways to count a form, this gives a recording the most bars.
  const Chart chart = chart_make(&clip->form, &(Style){.beats_per_bar = 4, .compound = true});
  const TempoMap map = tempo_map_of(clip, chart.beat, (RecordingSettings){0});
  if (tempo_map_is_missing(&map)) {
    fail(error, "%.100s has no tempo: add a line like \"tempo = 124\"", song_main_file(song));
    return fail_at_line(*song->clip ? song->key_lines[KEY_CLIP] : song->stems->line, error);
  }
  return check_sections(clip, &map, song, &chart, error);
}

static void set_info(Clip* clip, const SetList* list, int number, unsigned serial) {
  clip->info = (SongInfo){
      .list = serial, .number = number, .count = list->count, .skipped = skipped_songs(list)};
  memcpy(clip->info.name, list->songs[number].name, NAME_SIZE);
  const int next = next_played_song(&clip->info.skipped, number, 1);
  if (next < list->count) memcpy(clip->info.next_name, list->songs[next].name, NAME_SIZE);
}

static bool find(const char* origin, const char* typed, int line, char path[PATH_SIZE],
                 Error* error) {
  if (file_find(origin, typed, path)) return true;
  fail(error, "there is no file %.200s", typed);
  return fail_at_line(line, error);
}

// A file of the user's comes before a built-in clip of the same name.
static bool find_clip(const SongSource* source, const char* origin, const ListedSong* song,
                      char path[PATH_SIZE], Error* error) {
  if (file_find(origin, song->clip, path) && !file_is_folder(path)) return true;
  char name[NAME_SIZE];
  const bool is_built_in = source->built_in && !strchr(song->clip, '/') &&
                           snprintf(name, sizeof name, "%s.mid", song->clip) < NAME_SIZE &&
                           file_find_beside(source->built_in, name, path);
  return is_built_in || find(origin, song->clip, song->key_lines[KEY_CLIP], path, error);
}

static bool fail_in_file(const char* typed, int line, Error* error) {
  fail(error, "%.100s: %s", typed, error->text);
  return fail_at_line(line, error);
}

// The show can go on without one that would not be heard.
static bool add_stems(Clip* clip, const char* origin, const ListedSong* song, AudioSupport audio,
                      Error* error) {
  for (const Stem* stem = song->stems; stem < song->stems + song->stem_count; stem++) {
    char path[PATH_SIZE];
    const Routing routing = stem_as_played(song, stem->path, stem->routing);
    if (routing.is_off && !file_find(origin, stem->path, path)) continue;
    if (!find(origin, stem->path, stem->line, path, error)) return false;
    if (!clip_add_stem(clip, path, song, routing, audio, error)) {
      return fail_in_file(stem->path, stem->line, error);
    }
  }
  return true;
}

static Clip* load_part_file(const char* origin, const ListedSong* song, Error* error) {
  const int line = song->key_lines[KEY_PART];
  ClipFiles files = {0};
  if (!find(origin, song->part, line, files.path, error)) return NULL;
  Clip* file = file_kind(files.path) == FILE_AUDIO ? NULL : clip_load_unheard(&files, song, error);
  if (file) return file;
  if (file_kind(files.path) == FILE_AUDIO) fail(error, "a part must be MIDI, not audio");
  fail_in_file(song->part, line, error);
  return NULL;
}

static bool add_part(Clip* clip, const char* origin, const ListedSong* song, Error* error) {
  if (!*song->part) return song->wants_no_part || part_from_clip(clip, error);
  Clip* file = load_part_file(origin, song, error);
  const bool added = file && (part_from_file(clip, file, error) ||
                              fail_in_file(song->part, song->key_lines[KEY_PART], error));
  clip_free(file);
  return added;
}

// A song with no backing has the bars, the tempi and the end of its part.
static Clip* load_backing(const SongSource* source, const char* origin, const ListedSong* song,
                          Error* error) {
  if (*song->part && !*song->clip && !song->stem_count) return load_part_file(origin, song, error);
  ClipFiles files = {0};
  if (*song->clip && !find_clip(source, origin, song, files.path, error)) return NULL;
  clip_files_pair(&files);
  Clip* clip = clip_load(&files, song, source->audio, error);
  if (!clip) fail_in_file(song->clip, song->key_lines[KEY_CLIP], error);
  return clip;
}

static Clip* load_song(const SongSource* source, const char* origin, const ListedSong* song,
                       Error* error) {
  if (song->library_number == NOT_IN_LIBRARY) {
    fail(error, "the library has no song called %s",
         *song->library_title ? song->library_title : song->name);
    fail_at_line(song->line, error);
    return NULL;
  }
  Clip* clip = load_backing(source, origin, song, error);
  if (!clip) return NULL;
  int line = 0;
  clip->info.count = 1;  // it is a list's, whose keys count in place of the controls
  if (add_stems(clip, origin, song, source->audio, error) && add_part(clip, origin, song, error) &&
      check_song(clip, song, error) &&
      (section_keys_apply(clip, song, origin, source->audio, &line, error) ||
       fail_at_line(line, error))) {
    return clip;
  }
  clip_free(clip);
  return NULL;
}

Clip* song_source_load(const SongSource* source, const ListedSong* song, Error* error) {
  return load_song(source, source->path, song, error);
}

static bool read_list(const SongSource* source, const char* path, ListCheck check, SetList* list,
                      Error* error) {
  bool good = library_read_list(path, list, error);
  if (!good && *check.last_good && set_list_read(check.last_good, AS_LIST, list, &(Error){0})) {
    good = true;
    *error->text = '\0';
  }
  for (int i = 0; good && !check.is_text_only && i < list->count; i++) {
    if (list->songs[i].is_skipped) continue;
    Clip* clip = load_song(source, path, &list->songs[i], error);
    good = clip != NULL;
    clip_free(clip);
  }
  if (good) return true;
  set_list_free(list);
  return fail(error, "Cannot load the set list %.100s: %s", file_name(path), error->text);
}

static void take_list(SongSource* source, SetList list) {
  set_list_free(&source->list);
  source->list = list;
  source->lists++;
}

bool recording_decode(Recording* recording, Error* error) {
  return !recording || recording->decoder->decode(recording, error) ||
         fail(error, "Cannot read all of the clip: %s", error->text);
}

static bool has_opening(const Clip* clip) {
  const TempoMap map =
      tempo_map_of(clip, form_beat(&clip->form, &(Style){0}), (RecordingSettings){0});
  return recording_is_whole(clip->recording) || clip->opening_quarters == 0 ||
         (double)atomic_load(&clip->recording->decoded) / clip->recording->rate_hz >
             tempo_map_seconds(&map, tempo_map_opening(&map)) + OPENING_S;
}

// The song can begin as soon as it is handed over, wherever in its recording that is.
static Clip* start_decoding(Clip* clip, Error* error) {
  if (clip->recording) clip->recording = clip->recording->decoder->reuse(clip->recording);
  do {
    recording_decode(clip->recording, error);
  } while (!has_opening(clip));
  return clip;
}

Clip* song_source_pick(SongSource* source, int song, int alone, Error* error) {
  const SetList* list = &source->list;
  if (song < 0 || song >= list->count) return NULL;
  ListedSong listed = list->songs[song];
  if (alone) stems_leave_alone(&listed, alone);
  Clip* clip = song_source_load(source, &listed, error);
  if (clip) set_info(clip, list, song, source->lists);
  if (clip) return start_decoding(clip, error);
  fail(error, "Cannot load a song of %.100s: %s", file_name(source->path), error->text);
  clip = clip_load(&(ClipFiles){0}, &list->songs[song], source->audio, &(Error){0});
  if (clip) set_info(clip, list, song, source->lists);
  return clip;
}

// The app shows the list that it has asked for, so no other clip may be heard.
static Clip* open_silence(SongSource* source) {
  song_source_close(source);
  return clip_load(&(ClipFiles){0}, &(ListedSong){.options = NO_OPTIONS}, source->audio,
                   &(Error){0});
}

Clip* song_source_open(SongSource* source, const ClipFiles* files, int song, ListCheck check,
                       Error* error) {
  const char* path = files->path;
  if (!check.is_text_only && file_kind(path) != FILE_TEXT) {
    Clip* clip = clip_load(files, NULL, source->audio, error);
    if (clip && part_from_clip(clip, error)) {
      song_source_close(source);
      return start_decoding(clip, error);
    }
    clip_free(clip);
    fail(error, "Cannot load the clip %.200s: %s", file_name(path), error->text);
    return NULL;
  }
  SetList list = {0};
  if (!read_list(source, path, check, &list, error)) {
    return check.is_text_only ? open_silence(source) : NULL;
  }
  take_list(source, list);
  (void)snprintf(source->path, PATH_SIZE, "%s", path);
  const SkippedSongs skipped = skipped_songs(&list);
  const int first = song ? song : next_played_song(&skipped, -1, 1);
  return song_source_pick(source, clamp_int(first, 0, list.count - 1), 0, error);
}

bool song_source_reopen(SongSource* source, ListCheck check, Renumbering* renumbering,
                        Error* error) {
  SetList list = {0};
  if (!read_list(source, source->path, check, &list, error)) return false;
  renumbering_find(&source->list, &list, renumbering->places);
  renumbering->old_list = source->lists;
  take_list(source, list);
  renumbering->new_list = source->lists;
  renumbering->count = list.count;
  renumbering->skipped = skipped_songs(&list);
  return true;
}

void song_source_close(SongSource* source) {
  set_list_free(&source->list);
  *source->path = '\0';
}
