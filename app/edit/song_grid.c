#include "app/edit/song_grid.h"

#include <stdio.h>
#include <string.h>

#include "app/edit/quoting.h"
#include "app/edit/timing_output.h"
#include "base/text.h"
#include "decode/decoder.h"
#include "setlist/keys.h"
#include "setlist/tempo_map.h"

static Clip* load_plain(const char* list_path, const ListedSong* song, const char* built_in,
                        double rate_hz, Error* error) {
  ListedSong plain = *song;
  plain.semitones = 0;
  Library library = {.audio = {&SOUND_FILES, rate_hz}, .built_in = built_in, .list = {&plain, 1}};
  text_copy(library.path, PATH_SIZE, list_path);
  return library_load(&library, 0, error);
}

bool song_grid_open(SongGrid* grid, const char* list_path, const ListedSong* song,
                    const char* built_in, double rate_hz, Error* error) {
  Clip* clip = grid->clip = load_plain(list_path, song, built_in, rate_hz, error);
  if (!clip || !(clip->recording || clip->notes.channels)) return clip != NULL;
  const Chart chart = chart_make(&clip->form, &(Style){.beats_per_bar = USUAL_METER});
  TempoMap map = tempo_map_of(clip, chart.beat, (RecordingSettings){0});
  tempo_map_mark_sections(&map, &chart, &clip->form);
  if (clip->recording) {
    grid->length_s = (double)clip->recording->frames / clip->recording->rate_hz;
  } else {
    map = tempo_map_as_written(map);
    grid->length_s =
        tempo_map_seconds(&map, beats_of(chart_form_tick(&chart, tempo_map_bars(&map, &chart))));
  }
  return timing_of_clip(clip, grid->length_s, &grid->timing) || fail_for_memory(error);
}

void song_grid_free(SongGrid* grid) {
  clip_free(grid->clip);
  grid_free(&grid->timing.grid);
  grid->clip = NULL;
}

void song_grid_sound(const SongGrid* grid, int64_t frame, float sides[2], Error* error) {
  Recording* recording = grid->clip->recording;
  while (atomic_load_explicit(&recording->decoded, memory_order_relaxed) <= frame) {
    library_decode(recording, error);
  }
  sides[0] = sides[1] = 0;
  for (Bus bus = 0; bus < BUSES; bus++) {
    const Mix* mix = &recording->buses[bus];
    const float scale = mix->channels && bus != BUS_EARS ? mix->scales[frame / SPAN_FRAMES] : 0;
    if (scale == 0) continue;
    sides[0] += scale * (float)mix->samples[frame * mix->channels];
    sides[1] += scale * (float)mix->samples[(frame + 1) * mix->channels - 1];
  }
}

// Of MIDI files, only one that Forebeat wrote is replaced. A song of stems gets one as its clip.
static bool plan_map(const SongGrid* grid, ListText* text, int number, char path[PATH_SIZE],
                     Error* error) {
  const ListedSong* song = &text->list.songs[number];
  const bool has_clip = *song->clip;
  ClipFiles files = {0};
  file_find(text->path, has_clip ? song->clip : song->stems->path, files.path);
  clip_files_pair(&files);
  const char* midi = file_kind(files.path) == FILE_MIDI ? files.path : files.midi_path;
  text_copy(path, PATH_SIZE, midi);
  if (grid->clip->has_lead_in) return true;
  if (*midi) return fail(error, "%s needs a tempo map, and %s is in the way", song->name, midi);
  file_name_companion(files.path, path);
  char typed[PATH_SIZE];
  char value[LINE_SIZE];
  if (has_clip) return true;
  return file_as_typed(text->path, path, typed) &&
                 quoting_file(KEY_CLIP, typed, (Routing){0}, value)
             ? list_edit_key(text, number, KEY_CLIP, &(Paths){&(char*){value}, 1}, error)
             : fail(error, "a set list cannot hold the name %s", path);
}

// Each goes to the bar line that is nearest to where it was. Of two there, the later is kept.
static bool move_sections(const SongGrid* grid, const Timing* timing, ListText* text, int number,
                          Error* error) {
  const ListedSong* song = &text->list.songs[number];
  const double half_bar_s = grid_meter(&timing->grid) * grid_period_s(&timing->grid) / 2;
  const int bars = timing_bars_before(timing, grid->length_s - grid_period_s(&timing->grid));
  Section moved[MOST_SECTIONS];
  int count = 0;
  bool has_changed = false;
  for (const Section* old = song->sections; old < song->sections + song->section_count; old++) {
    const double time_s = timing_bar_s(&grid->timing, old->bar);
    const int bar = old->bar ? timing_bars_before(timing, time_s - half_bar_s) : 0;
    count -= count && moved[count - 1].bar == bar;
    moved[count] = *old;
    moved[count].bar = bar;
    count += bar < bars;
    has_changed |= bar != old->bar || bar >= bars;
  }
  return !has_changed || list_edit_sections(text, number, moved, count, error);
}

bool song_grid_replace(const SongGrid* grid, const Timing* timing, ListText* text, int song,
                       Error* error) {
  const Clip* clip = grid->clip;
  const double bpm = 60 / grid_period_s(&timing->grid);
  if (timing_start_s(timing) >= grid->length_s) return fail(error, "bar 1 is past the song's end");
  if (bpm < SLOWEST_RECORDING_BPM || bpm > FASTEST_RECORDING_BPM) {
    return fail(error, "that would make %.0f BPM, and a tempo must be from %d to %d", bpm,
                SLOWEST_RECORDING_BPM, FASTEST_RECORDING_BPM);
  }
  if (!clip->has_lead_in && (clip->tempi.count > 1 || clip->form.meter_count > 1)) {
    return fail(error, "the grid of %s is a MIDI file of your own: change it there",
                text->list.songs[song].name);
  }
  const bool is_mapped = clip->has_lead_in || timing->grid.bpm == 0;
  char map[PATH_SIZE];
  KeyValues values = {0};
  timing_to_keys(timing, is_mapped, &text->list.songs[song], &values);
  if (grid_meter(&timing->grid) == grid_meter(&grid->timing.grid)) *values.of[KEY_METER] = '\0';
  return (!is_mapped ||
          (plan_map(grid, text, song, map, error) && timing_to_map(timing, map, text, error))) &&
         list_edit_values(text, song, &values, error) &&
         move_sections(grid, timing, text, song, error) && list_edit_make_sure(text, song, error);
}
