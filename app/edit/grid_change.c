#include "app/edit/grid_change.h"

#include "app/analysis/frames.h"
#include "app/edit/moments.h"
#include "app/edit/timing_output.h"
#include "base/text.h"
#include "setlist/keys.h"

// Of MIDI files, only one that Forebeat wrote is replaced. A song of stems gets one as its clip.
static bool plan_map(const SongGrid* grid, ListText* text, int number, char path[PATH_SIZE],
                     Error* error) {
  const ListedSong* song = &text->list.songs[number];
  ClipFiles files = {0};
  file_find(text->path, song_main_file(song), files.path);
  clip_files_pair(&files);
  const char* midi = file_kind(files.path) == FILE_MIDI ? files.path : files.midi_path;
  text_copy(path, PATH_SIZE, midi);
  if (grid->clip->has_lead_in) return true;
  if (*midi) return fail(error, "%s needs a tempo map, and %s is in the way", song->name, midi);
  file_name_companion(files.path, path);
  return *song->clip || list_edit_file(text, number, KEY_CLIP, path, error);
}

static bool retime(const SongGrid* grid, const Timing* timing, bool is_mapped, ListText* text,
                   int song, Error* error) {
  KeyValues values = {0};
  timing_to_keys(timing, is_mapped, &text->list.songs[song], &values);
  if (grid_meter(&timing->grid) == grid_meter(&grid->timing.grid) &&
      timing->grid.is_compound == grid->timing.grid.is_compound && !grid->clip->has_bars_of_part) {
    *values.of[KEY_METER] = '\0';
  }
  return moments_keep(grid, timing, text, song, error) &&
         list_edit_values(text, song, &values, error) && list_edit_make_sure(text, song, error);
}

static bool has_map(const ListText* text, int number, const char* map) {
  const ListedSong* song = &text->list.songs[number];
  char clip[PATH_SIZE];
  char companion[PATH_SIZE];
  if (!song_states(song, KEY_CLIP) || !file_find(text->path, song->clip, clip)) return false;
  file_name_companion(clip, companion);
  return file_is_same(companion, map);
}

static bool retime_sharers(const Timing* timing, const char* map, ListText* text, int song,
                           Error* error) {
  bool done = true;
  for (int other = 0; done && other < text->list.count; other++) {
    SongGrid grid = {0};
    done = other == song || !has_map(text, other, map) ||
           !song_grid_open(&grid, text->path, &text->list.songs[other], NULL, ANALYSIS_RATE_HZ,
                           &(Error){0}) ||
           retime(&grid, timing, true, text, other, error);
    song_grid_free(&grid);
  }
  return done;
}

bool grid_change(const SongGrid* grid, const Timing* timing, ListText* text, int song,
                 Error* error) {
  const Clip* clip = grid->clip;
  const double bpm = 60 / grid_period_s(&timing->grid);
  if (timing_start_s(timing) >= grid->length_s) return fail(error, "bar 1 is past the song's end");
  if (bpm < SLOWEST_RECORDING_BPM || bpm > FASTEST_RECORDING_BPM) {
    return fail(error, "that would make %.0f BPM, and a tempo must be from %d to %d", bpm,
                SLOWEST_RECORDING_BPM, FASTEST_RECORDING_BPM);
  }
  if (!clip->has_lead_in &&
      (clip->tempi.count > 1 || (clip->form.meter_count > 1 && !clip->has_bars_of_part))) {
    return fail(error, "the grid of %s is a MIDI file of your own: change it there",
                text->list.songs[song].name);
  }
  const bool is_mapped = clip->has_lead_in || timing->grid.bpm == 0 ||
                         (clip_has_odd_bars_of_part(clip) && !timing_is_plain(timing));
  char map[PATH_SIZE];
  return (!is_mapped ||
          (plan_map(grid, text, song, map, error) &&
           timing_to_map(timing, &(Doubt){0}, map, text, error) &&
           retime_sharers(timing, map, text, song, error) &&
           (!text->library || retime_sharers(timing, map, text->library, -1, error)))) &&
         retime(grid, timing, is_mapped, text, song, error);
}
