#include "setlist/library.h"

#include <stdio.h>
#include <string.h>

#include "setlist/clip_files.h"
#include "setlist/part_reader.h"
#include "setlist/tempo_map.h"

static bool check_sections(const Clip* clip, const TempoMap* map, const ListedSong* song,
                           const Chart* chart, Error* error) {
  if (!song->section_count) return true;
  const Section* last = &song->sections[song->section_count - 1];
  // With no meter, the bars are as long as the control says, and that may yet change.
  const int64_t bars = clip->form.meter_count ? tempo_map_bars(map, chart) : 0;
  return !bars || last->bar < bars ||
         fail(error, "line %d: %s begins in bar %ld, but the clip has %ld",
              song->key_lines[KEY_SECTIONS], last->name, (long)last->bar + 1, (long)bars);
}

static bool check_song(const Clip* clip, const ListedSong* song, Error* error) {
  // Of the ways to count a form, this gives a recording the most bars.
  const Chart chart = chart_make(&clip->form, &(Style){.beats_per_bar = 4, .compound = true});
  const TempoMap map = tempo_map_of(clip, chart.beat, (RecordingSettings){0});
  if (tempo_map_is_missing(&map)) {
    return fail(error, "line %d: %.100s has no tempo: add a line like \"tempo = 124\"",
                *song->clip ? song->key_lines[KEY_CLIP] : song->stems->line,
                *song->clip ? song->clip : song->stems->path);
  }
  return check_sections(clip, &map, song, &chart, error);
}

static void set_info(Clip* clip, const SetList* list, int number, unsigned serial) {
  clip->info = (SongInfo){.list = serial, .number = number, .count = list->count};
  memcpy(clip->info.name, list->songs[number].name, NAME_SIZE);
  if (number + 1 < list->count) {
    memcpy(clip->info.next_name, list->songs[number + 1].name, NAME_SIZE);
  }
}

static bool find(const char* origin, const char* typed, int line, char path[PATH_SIZE],
                 Error* error) {
  return file_find(origin, typed, path) ||
         fail(error, "line %d: there is no file %.200s", line, typed);
}

// A file of the user's comes before a built-in clip of the same name.
static bool find_clip(const Library* library, const char* origin, const ListedSong* song,
                      char path[PATH_SIZE], Error* error) {
  if (file_find(origin, song->clip, path) && !file_is_folder(path)) return true;
  char name[NAME_SIZE];
  const bool is_built_in = library->built_in && !strchr(song->clip, '/') &&
                           snprintf(name, sizeof name, "%s.mid", song->clip) < NAME_SIZE &&
                           file_find_beside(library->built_in, name, path);
  return is_built_in || find(origin, song->clip, song->key_lines[KEY_CLIP], path, error);
}

static bool fail_at_line(const char* typed, int line, Error* error) {
  return fail(error, "line %d: %.100s: %s", line, typed, error->text);
}

static bool add_stems(Clip* clip, const char* origin, const ListedSong* song, AudioSupport audio,
                      Error* error) {
  for (const Stem* stem = song->stems; stem < song->stems + song->stem_count; stem++) {
    char path[PATH_SIZE];
    if (!find(origin, stem->path, stem->line, path, error)) return false;
    if (!clip_add_stem(clip, path, song, stem->routing, audio, error)) {
      return fail_at_line(stem->path, stem->line, error);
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
  fail_at_line(song->part, line, error);
  return NULL;
}

static bool add_part(Clip* clip, const char* origin, const ListedSong* song, Error* error) {
  if (!*song->part) return song->wants_no_part || part_from_clip(clip, error);
  Clip* file = load_part_file(origin, song, error);
  const bool added = file && (part_from_file(clip, file, error) ||
                              fail_at_line(song->part, song->key_lines[KEY_PART], error));
  clip_free(file);
  return added;
}

// A song with no backing has the bars, the tempi and the end of its part.
static Clip* load_backing(const Library* library, const char* origin, const ListedSong* song,
                          Error* error) {
  if (*song->part && !*song->clip && !song->stem_count) return load_part_file(origin, song, error);
  ClipFiles files = {0};
  if (*song->clip && !find_clip(library, origin, song, files.path, error)) return NULL;
  clip_files_pair(&files);
  Clip* clip = clip_load(&files, song, library->audio, error);
  if (!clip) fail_at_line(song->clip, song->key_lines[KEY_CLIP], error);
  return clip;
}

static Clip* load_song(const Library* library, const char* origin, const SetList* list, int number,
                       Error* error) {
  const ListedSong* song = &list->songs[number];
  Clip* clip = load_backing(library, origin, song, error);
  if (!clip) return NULL;
  set_info(clip, list, number, library->lists);
  if (add_stems(clip, origin, song, library->audio, error) && add_part(clip, origin, song, error) &&
      check_song(clip, song, error)) {
    return clip;
  }
  clip_free(clip);
  return NULL;
}

Clip* library_load(const Library* library, int song, Error* error) {
  return load_song(library, library->path, &library->list, song, error);
}

static bool read_list(const Library* library, const char* path, ListCheck check, SetList* list,
                      Error* error) {
  bool good = set_list_read(path, list, error);
  if (!good && *check.last_good && set_list_read(check.last_good, list, &(Error){0})) {
    good = true;
    *error->text = '\0';
  }
  for (int i = 0; good && !check.is_text_only && i < list->count; i++) {
    Clip* clip = load_song(library, path, list, i, error);
    good = clip != NULL;
    clip_free(clip);
  }
  if (good) return true;
  set_list_free(list);
  return fail(error, "Cannot load the set list %.100s: %s", file_name(path), error->text);
}

static void take_list(Library* library, SetList list) {
  set_list_free(&library->list);
  library->list = list;
  library->lists++;
}

bool library_decode(Recording* recording, Error* error) {
  return !recording || recording->decoder->decode(recording, error) ||
         fail(error, "Cannot read all of the clip: %s", error->text);
}

// The song can begin as soon as it is handed over.
static Clip* start_decoding(Clip* clip, Error* error) {
  if (clip->recording) clip->recording = clip->recording->decoder->reuse(clip->recording);
  library_decode(clip->recording, error);
  return clip;
}

Clip* library_pick(Library* library, int song, Error* error) {
  const SetList* list = &library->list;
  if (song < 0 || song >= list->count) return NULL;
  Clip* clip = library_load(library, song, error);
  if (clip) return start_decoding(clip, error);
  fail(error, "Cannot load a song of %.100s: %s", file_name(library->path), error->text);
  clip = clip_load(&(ClipFiles){0}, &list->songs[song], library->audio, &(Error){0});
  if (clip) set_info(clip, list, song, library->lists);
  return clip;
}

// The app shows the list that it has asked for, so no other clip may be heard.
static Clip* open_silence(Library* library) {
  library_close(library);
  return clip_load(&(ClipFiles){0}, &(ListedSong){.options = NO_OPTIONS}, library->audio,
                   &(Error){0});
}

Clip* library_open(Library* library, const ClipFiles* files, int song, ListCheck check,
                   Error* error) {
  const char* path = files->path;
  if (!check.is_text_only && file_kind(path) != FILE_TEXT) {
    Clip* clip = clip_load(files, NULL, library->audio, error);
    if (clip && part_from_clip(clip, error)) {
      library_close(library);
      return start_decoding(clip, error);
    }
    clip_free(clip);
    fail(error, "Cannot load the clip %.200s: %s", file_name(path), error->text);
    return NULL;
  }
  SetList list = {0};
  if (!read_list(library, path, check, &list, error)) {
    return check.is_text_only ? open_silence(library) : NULL;
  }
  take_list(library, list);
  (void)snprintf(library->path, PATH_SIZE, "%s", path);
  return library_pick(library, clamp_int(song, 0, list.count - 1), error);
}

bool library_reopen(Library* library, ListCheck check, Renumbering* renumbering, Error* error) {
  SetList list = {0};
  if (!read_list(library, library->path, check, &list, error)) return false;
  renumbering_find(&library->list, &list, renumbering->places);
  renumbering->old_list = library->lists;
  take_list(library, list);
  renumbering->new_list = library->lists;
  renumbering->count = list.count;
  return true;
}

void library_close(Library* library) {
  set_list_free(&library->list);
  *library->path = '\0';
}
