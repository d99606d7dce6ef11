#include "app/import/regrid.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/import/click_preview.h"
#include "app/import/timing_output.h"
#include "decode/decoder.h"
#include "host-test/complain.h"
#include "setlist/keys.h"
#include "setlist/library.h"

#define PREVIEW_RATE_HZ 48000

static const ListedSong* find_song(const ListText* text, const char* wanted) {
  const SetList* list = &text->list;
  char* end = NULL;
  const long number = strtol(wanted, &end, 10);
  if (!*end && number >= 1 && number <= list->count) return &list->songs[number - 1];
  const ListedSong* found = NULL;
  int matches = 0;
  for (const ListedSong* song = list->songs; song < list->songs + list->count; song++) {
    if (!strcasecmp(song->name, wanted)) return song;
    if (!strncasecmp(song->name, wanted, strlen(wanted))) found = song, matches++;
  }
  if (matches == 1) return found;
  complain("%s has %s song \"%s\": give a title, or a number from 1 to %d", text->path,
           matches ? "more than one" : "no", wanted, list->count);
  return NULL;
}

static Clip* load_song(const ListText* text, const ListedSong* song) {
  Library library = {.audio = {&SOUND_FILES, PREVIEW_RATE_HZ}, .list = text->list};
  (void)snprintf(library.path, PATH_SIZE, "%s", text->path);
  LoadError error = {""};
  Clip* clip = library_pick(&library, (int)(song - text->list.songs), &error);
  if (clip && clip->recording && !*error.text) return clip;
  if (*error.text) {
    complain("%s", error.text);
  } else {
    complain("%s has no recording, and so no grid to hear or mend", song->name);
  }
  clip_free(clip);
  return NULL;
}

static bool write_map(const ListText* text, const ListedSong* song, const Timing* timing) {
  ClipFiles files = {0};
  file_find(text->path, song->clip, files.path);
  clip_files_pair(&files);
  return timing_write_map(timing, *files.midi_path ? files.midi_path : files.path);
}

// Of MIDI files, only one that Forebeat wrote is replaced.
static bool save(ListText* text, const ListedSong* song, const Clip* clip, TimingEdit edit,
                 const Timing* timing) {
  const double bpm = 60 / grid_period_s(&timing->grid);
  if (bpm < SLOWEST_RECORDING_BPM || bpm > FASTEST_RECORDING_BPM) {
    return complain("that would make %.0f BPM, and a tempo must be from %d to %d", bpm,
                    SLOWEST_RECORDING_BPM, FASTEST_RECORDING_BPM);
  }
  if (!clip->has_lead_in && (clip->tempi.count > 1 || clip->form.meter_count > 1)) {
    return complain("the grid of %s is a MIDI file of your own: change it there", song->name);
  }
  KeyValues values = {0};
  timing_to_keys(timing, clip->has_lead_in, song, &values);
  if (!edit.meter) *values.of[KEY_METER] = '\0';
  return (list_text_edit(text, song, &values) || complain("out of memory")) &&
         (!clip->has_lead_in || write_map(text, song, timing)) && list_text_write(text);
}

static bool show(const RegridJob* job, const ListedSong* song, Clip* clip, const Timing* timing) {
  char described[TIMING_TEXT_SIZE];
  timing_describe(timing, described);
  (void)fprintf(job->audio ? stderr : stdout, "%s: %s, bar 1 at %.3f s\n", song->name, described,
                fmax(timing_start_s(timing), 0));
  return !job->audio || click_preview_write(clip->recording, &timing->grid, job->audio);
}

static bool regrid_song(const RegridJob* job, ListText* text, const ListedSong* song, Clip* clip) {
  const TimingEdit edit = job->edit;
  const bool is_edited = edit.doublings || edit.move_beats != 0 || edit.meter;
  const double length_s = (double)clip->recording->frames / clip->recording->rate_hz;
  Timing listed = {0};
  Timing edited = {0};
  const Timing* timing = is_edited ? &edited : &listed;
  bool done = false;
  if (!timing_of_clip(clip, length_s, &listed) ||
      (is_edited && !timing_edit(&listed, edit, &edited))) {
    complain("out of memory");
  } else if (timing_start_s(timing) >= length_s) {
    complain("bar 1 is past the song's end");
  } else {
    done = (!is_edited || save(text, song, clip, edit, timing)) && show(job, song, clip, timing);
  }
  grid_free(&listed.grid);
  grid_free(&edited.grid);
  return done;
}

bool regrid(const RegridJob* job) {
  const char* path = job->list_path;
  ListText text = {0};
  LoadError error = {"there is no such file"};
  const bool read = (file_is_there(path) && list_text_read(&text, path, &error)) ||
                    complain("%s: %s", path, error.text);
  const ListedSong* song = read ? find_song(&text, job->song) : NULL;
  Clip* clip = song ? load_song(&text, song) : NULL;
  const bool done = clip && regrid_song(job, &text, song, clip);
  clip_free(clip);
  list_text_free(&text);
  return done;
}
