#include "setlist/library.h"

#include <stdio.h>
#include <string.h>

#include "setlist/clip_files.h"
#include "setlist/tempo_map.h"

static bool check_sections(const Clip* clip, const Extent* extent, const ListedSong* song,
                           const Chart* chart, Cause* cause) {
  if (!song->section_count) return true;
  const Section* last = &song->sections[song->section_count - 1];
  // With no meter, the bars are as long as the control says, and that may yet change.
  const int64_t bars = clip->form.meter_count ? extent_bars(extent, chart) : 0;
  return !bars || last->bar < bars ||
         fail_with(cause, "line %d: %s begins in bar %ld, but the clip has %ld",
                   song->sections_line, last->name, (long)last->bar + 1, (long)bars);
}

static bool check_song(const Clip* clip, const ListedSong* song, Cause* cause) {
  // Of the ways to count a form, this gives a recording the most bars.
  const Chart chart = chart_make(&clip->form, &(Style){.beats_per_bar = 4, .compound = true});
  const Extent extent = extent_of(clip, chart.beat, (RecordingSettings){0});
  if (extent_lacks_tempo(&extent)) {
    return fail_with(cause, "line %d: %.100s has no tempo: add a line like \"tempo = 124\"",
                     *song->clip ? song->clip_line : song->stems->line,
                     *song->clip ? song->clip : song->stems->path);
  }
  return check_sections(clip, &extent, song, &chart, cause);
}

static void bill(Clip* clip, const SetList* list, int number, unsigned serial) {
  clip->billing = (Billing){.list = serial, .number = number, .count = list->count};
  memcpy(clip->billing.name, list->songs[number].name, NAME_SIZE);
  if (number + 1 < list->count) {
    memcpy(clip->billing.next_name, list->songs[number + 1].name, NAME_SIZE);
  }
}

static bool find(const char* origin, const char* typed, int line, char path[PATH_SIZE],
                 Cause* cause) {
  return file_find(origin, typed, path) ||
         fail_with(cause, "line %d: there is no file %.200s", line, typed);
}

static bool blame(const char* typed, int line, Cause* cause) {
  return fail_with(cause, "line %d: %.100s: %s", line, typed, cause->text);
}

static bool add_stems(Clip* clip, const char* origin, const ListedSong* song, AudioSupport audio,
                      Cause* cause) {
  for (const Stem* stem = song->stems; stem < song->stems + song->stem_count; stem++) {
    char path[PATH_SIZE];
    if (!find(origin, stem->path, stem->line, path, cause)) return false;
    if (!clip_add_stem(clip, path, song, stem->routing, audio, cause)) {
      return blame(stem->path, stem->line, cause);
    }
  }
  return true;
}

static Clip* load_song(const Library* library, const char* origin, const SetList* list, int number,
                       Cause* cause) {
  const ListedSong* song = &list->songs[number];
  char path[PATH_SIZE] = "";
  if (*song->clip && !find(origin, song->clip, song->clip_line, path, cause)) return NULL;
  Clip* clip = clip_load(path, song, library->audio, cause);
  if (!clip) {
    blame(song->clip, song->clip_line, cause);
    return NULL;
  }
  bill(clip, list, number, library->lists);
  if (add_stems(clip, origin, song, library->audio, cause) && check_song(clip, song, cause)) {
    return clip;
  }
  clip_free(clip);
  return NULL;
}

static bool read_list(const Library* library, const char* path, SetList* list, Cause* cause) {
  bool good = set_list_read(path, list, cause);
  for (int i = 0; good && i < list->count; i++) {
    Clip* clip = load_song(library, path, list, i, cause);
    good = clip != NULL;
    clip_free(clip);
  }
  if (!good) set_list_free(list);
  return good;
}

bool library_decode(Recording* recording, Cause* cause) {
  return !recording || recording->decoder->decode(recording, cause) ||
         fail_with(cause, "Cannot read all of the clip: %s", cause->text);
}

// The song can begin as soon as it is handed over.
static Clip* start_decoding(Clip* clip, Cause* cause) {
  library_decode(clip->recording, cause);
  return clip;
}

Clip* library_pick(Library* library, int song, Cause* cause) {
  const SetList* list = &library->list;
  if (song < 0 || song >= list->count) return NULL;
  Clip* clip = load_song(library, library->path, list, song, cause);
  if (clip) return start_decoding(clip, cause);
  fail_with(cause, "Cannot load a song of %.100s: %s", file_name(library->path), cause->text);
  clip = clip_load("", &list->songs[song], library->audio, &(Cause){0});
  if (clip) bill(clip, list, song, library->lists);
  return clip;
}

Clip* library_open(Library* library, const char* path, int song, Cause* cause) {
  if (file_kind(path) != FILE_TEXT) {
    Clip* clip = clip_load(path, NULL, library->audio, cause);
    if (clip) library_close(library);
    if (clip) return start_decoding(clip, cause);
    fail_with(cause, "Cannot load the clip %.200s: %s", file_name(path), cause->text);
    return NULL;
  }
  SetList list = {0};
  if (!read_list(library, path, &list, cause)) {
    fail_with(cause, "Cannot load the set list %.100s: %s", file_name(path), cause->text);
    return NULL;
  }
  library_close(library);
  library->list = list;
  library->lists++;
  (void)snprintf(library->path, PATH_SIZE, "%s", path);
  return library_pick(library, clamp_int(song, 0, list.count - 1), cause);
}

void library_close(Library* library) {
  set_list_free(&library->list);
  *library->path = '\0';
}
