#include "app/edit/moments.h"

#include <stdio.h>
#include <string.h>

#include "app/edit/list_edit.h"
#include "app/edit/own_files.h"
#include "base/text.h"
#include "clip/form_reader.h"
#include "clip/tempo_map.h"
#include "midi/smf.h"

static const double SAME_MOMENT_S = 0.002;

static bool write_sections(const Section* named, const double* times_s, int count,
                           const Timing* timing, ListText* text, int song, Error* error) {
  Section sections[MOST_SECTIONS];
  bool are_on_bars = timing != NULL;
  for (int i = 0; i < count; i++) {
    sections[i] = named[i];
    if (!timing) continue;
    sections[i].bar = timing_bars_before(timing, times_s[i] - SAME_MOMENT_S);
    are_on_bars &= fabs(timing_bar_s(timing, sections[i].bar) - times_s[i]) < SAME_MOMENT_S;
  }
  return list_edit_sections(text, song, sections, are_on_bars ? NULL : times_s, count, error);
}

static double bar_s(const SongGrid* grid, int64_t bar) {
  return clamp(timing_bar_s(&grid->timing, bar), 0, grid->length_s);
}

// One in the last beat or so of the recording may be past the last bar that is played.
static bool keep_sections(const SongGrid* grid, const Timing* timing, ListText* text, int number,
                          Error* error) {
  const ListedSong* song = &text->list.songs[number];
  const int count = song->section_count;
  double times_s[MOST_SECTIONS];
  if (!count) return true;
  for (int i = 0; i < count; i++) {
    times_s[i] =
        song->has_timed_sections ? song->sections_s[i] : bar_s(grid, song->sections[i].bar);
  }
  if (timing && times_s[count - 1] > grid->length_s - grid_period_s(&timing->grid)) timing = NULL;
  return write_sections(song->sections, times_s, count, timing, text, number, error);
}

static bool copy_events(const Sequence* from, Sequence* score) {
  bool made = true;
  for (const Event* event = from->events; made && event != sequence_end(from); event++) {
    const uint8_t* bytes = event_bytes(from, event);
    made = (*bytes == SMF_META && bytes[1] == META_TRACK_NAME) ||
           sequence_add(score, 0, event->quarters, bytes, event->size);
  }
  return made;
}

static bool mark_bar_times(const Clip* clip, double origin, Sequence* score) {
  const Chart chart = chart_make(&clip->form, &(Style){.beats_per_bar = USUAL_METER});
  const TempoMap map = tempo_map_of(clip, chart.beat, (RecordingSettings){0});
  bool made = true;
  for (int bar = 0; made && bar <= clip->drums.bar_count; bar++) {
    const double beats = beats_of(chart_form_tick(&chart, bar));
    char marker[NAME_SIZE];
    const int size = snprintf(marker, sizeof marker, "%c%c" BAR_TIME_MARKER "%.3f s", SMF_META,
                              META_MARKER, fmax(tempo_map_seconds(&map, beats), 0));
    made =
        sequence_add(score, 0, origin + beats * map.beat_quarters, (uint8_t*)marker, (size_t)size);
  }
  return made;
}

// A file of the user's stays as it is, and the song gets a copy.
static bool tie_file(const SongGrid* grid, const Clip* part, char path[PATH_SIZE], ListText* text,
                     int song, Error* error) {
  Sequence notes;
  Sequence metas;
  const char* cause = smf_read(path, &notes, &metas);
  if (cause) return fail(error, "%s: %s", path, cause);
  Sequence score = {.end_quarters = notes.end_quarters};
  const bool made = copy_events(&metas, &score) && copy_events(&notes, &score) &&
                    mark_bar_times(grid->clip, part->origin_quarters, &score);
  sequence_sort(&score);
  const bool is_tied = (made || fail_for_memory(error)) &&
                       own_file_name(text, song, KEY_PART, path, error) &&
                       list_text_add_midi(text, path, &score, error);
  sequence_free(&notes);
  sequence_free(&metas);
  sequence_free(&score);
  return is_tied;
}

static bool keep_part(const SongGrid* grid, ListText* text, int number, Error* error) {
  const ListedSong* song = &text->list.songs[number];
  ClipFiles files = {0};
  if (!grid->clip->has_own_part || !grid->clip->drums.bar_count ||
      !file_find(text->path, song->part, files.path)) {
    return true;
  }
  Clip* part = clip_load_unheard(&files, song, error);
  const bool is_kept =
      part && (part->bar_times.count || tie_file(grid, part, files.path, text, number, error));
  clip_free(part);
  return is_kept;
}

// Odd bars that only the part has would be lost with it, unless a new timing has them.
bool moments_keep(const SongGrid* grid, const Timing* timing, ListText* text, int song,
                  Error* error) {
  const Clip* clip = grid->clip;
  if (!clip || !clip->recording) return true;
  return keep_sections(grid, timing, text, song, error) &&
         ((!timing && clip_has_odd_bars_of_part(clip)) || keep_part(grid, text, song, error));
}

// The moment of the section that is now shown at a bar, or else that bar's.
static double moment_at(const SongGrid* grid, const ListedSong* song, int64_t bar) {
  const Form* form = &grid->clip->form;
  const Section* shown = &form->sections[max_int(form_section_at(form, bar), 0)];
  for (int i = 0; shown->bar == bar && i < song->section_count; i++) {
    const double time_s = song->sections_s[i];
    const bool is_near = (!bar || time_s > bar_s(grid, bar - 1)) && time_s < bar_s(grid, bar + 1);
    if (is_near && !strcmp(song->sections[i].name, shown->name)) return time_s;
  }
  return bar_s(grid, bar);
}

bool moments_set_sections(const SongGrid* grid, const Section* sections, int count, ListText* text,
                          int number, Error* error) {
  const ListedSong* song = &text->list.songs[number];
  if (!song->has_timed_sections || !grid->timing.grid.count ||
      (count && isinf(timing_bar_s(&grid->timing, sections[count - 1].bar)))) {
    return list_edit_sections(text, number, sections, NULL, count, error);
  }
  double times_s[MOST_SECTIONS];
  for (int i = 0; i < count; i++) {
    times_s[i] = moment_at(grid, song, sections[i].bar);
    if (i && times_s[i] <= times_s[i - 1]) times_s[i] = bar_s(grid, sections[i].bar);
  }
  return write_sections(sections, times_s, count, &grid->timing, text, number, error);
}
