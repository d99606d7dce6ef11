#include "app/rehearse/rehearsal.h"

#include <stdio.h>
#include <stdlib.h>

#include "app/analysis/frames.h"
#include "app/edit/grid_change.h"
#include "app/edit/list_edit.h"
#include "app/edit/own_files.h"
#include "app/rehearse/meter_search.h"
#include "app/rehearse/part_file.h"
#include "app/rehearse/play_along.h"
#include "app/rehearse/section_search.h"
#include "app/rehearse/take_bars.h"
#include "app/rehearse/take_fit.h"
#include "clip/part_reader.h"

static const double PUSHED_BEATS = 0.125;  // a stroke this soon before a bar is in it
static const double ANY_BPM = 120;

typedef struct {
  Rehearsal* job;
  ListText* text;     // that has the song's grid,
  int song;           // and its number there
  ListedSong listed;  // as it was
  SongGrid written;
  Expectation expected;
  PlayedSong played;
  bool has_guessed_sections;  // by an import, which knew nothing of odd bars
  bool has_new_sections;
} Lesson;

static bool has_backing(const ListedSong* song) { return *song->clip || song->stem_count; }

bool rehearsal_suits(const ListedSong* song, const Clip* clip, bool is_along, Error* error) {
  if (song->options.loop == LOOP_ON) {
    return fail(error, "%s is a loop, which has no form to learn", song->name);
  }
  return !is_along || clip->recording ||
         fail(error, "%s has no recording to play along with", song->name);
}

// An earlier part is forgotten, unless the song's sections are on its bars. A recording that is
// played along with need have no tempo yet.
static bool open_song(Lesson* lesson, Error* error) {
  ListedSong* listed = &lesson->listed;
  lesson->has_guessed_sections =
      listed->are_sections_proposed && !*listed->order && !listed->sends.count;
  if (lesson->has_guessed_sections) listed->section_count = 0;
  ListedSong song = *listed;
  *song.order = '\0';
  song.sends.count = 0;
  const bool keeps_part = has_backing(&song) && song.section_count &&
                          file_find(lesson->text->path, song.part, (char[PATH_SIZE]){0});
  if (!keeps_part) *song.part = '\0';
  for (int attempt = 0; attempt <= lesson->job->is_along; attempt++) {
    if (attempt) song.options.bpm = (float)ANY_BPM, song.section_count = 0;
    song_grid_free(&lesson->written);
    if (song_grid_open(&lesson->written, lesson->text->path, &song, lesson->job->built_in,
                       ANALYSIS_RATE_HZ, error)) {
      return rehearsal_suits(&song, lesson->written.clip, lesson->job->is_along, error);
    }
  }
  return fail(error, "%s: %s", file_name(lesson->text->path), error->text);
}

static Expectation expectation_of(const Clip* clip) {
  Expectation expected = {.chart = chart_make(&clip->form, &(Style){.beats_per_bar = USUAL_METER}),
                          .count_beats = max_int(clip->options.count_beats, 0),
                          .keeps_quarters = clip->recording != NULL};
  expected.map = tempo_map_of(clip, expected.chart.beat, (RecordingSettings){0});
  expected.chart.length = tempo_map_bars(&expected.map, &expected.chart);
  for (int bar = 0; bar < clip->drums.bar_count; bar++) {
    if (clip->drums.bars[bar].is_drummed) expected.drummed_bars = bar + 1;
  }
  return expected;
}

// Bar 1 is the one in whose first half the drums begin, as for a recording.
static int find_bar_one(const BeatGrid* grid, int meter) {
  int first = 0;
  while (first < grid->count && grid->beats[first].place) first++;
  return first && 2 * grid->beats[0].place < meter ? first - meter : first;
}

static void write_meters(PlayedSong* played, Signature meter, int beat_grains) {
  const BeatGrid* grid = &played->beats.grid;
  Form* form = &played->form;
  const int usual = meter.count * GRAINS_A_WHOLE / meter.unit;
  form->signature = meter;
  form->meters[0] = (Meter){0, 0, usual};
  form->meter_count = 1;
  int64_t bar = 1;
  for (int beat = max_int(played->bar_one, 0) + 1; beat < grid->count; beat++) {
    if (grid->beats[beat].place) continue;
    const int grains = grid_bar_length(grid, beat, usual / beat_grains) * beat_grains;
    const Meter* last = &form->meters[form->meter_count - 1];
    if (grains != last->grains && form->meter_count < MOST_METERS) {
      form->meters[form->meter_count++] =
          (Meter){bar, last->grain + (bar - last->bar) * last->grains, grains};
    }
    bar++;
  }
}

static bool find_beats(Lesson* lesson, bool knows_meter, Signature* meter, Error* error) {
  const DrumTake* take = lesson->job->take;
  TakeBeats* beats = &lesson->played.beats;
  const bool found = knows_meter ? take_beats_find(take, &lesson->expected, beats)
                                 : meter_search(take, lesson->expected, beats, meter);
  return found ? take_has_beat(take, beats, error) : fail_for_memory(error);
}

static void draw_chart(PlayedSong* played, int64_t length) {
  const double last_s = played->take->strokes[played->beats.end - 1].time_s;
  played->chart = chart_make(&played->form, &(Style){.beats_per_bar = USUAL_METER});
  played->bars =
      chart_bar_at(&played->chart, played_position(played, last_s) + PUSHED_BEATS).number + 1;
  played->chart.length = length ? length : played->bars;
}

// Odd bars are looked for only where they would move nothing that is written.
static bool lay_on_song(Lesson* lesson, Error* error) {
  const Clip* clip = lesson->written.clip;
  const Expectation* expected = &lesson->expected;
  PlayedSong* played = &lesson->played;
  lesson->expected = expectation_of(clip);
  const bool has_bars =
      clip_has_written_bars(clip) || (has_backing(&lesson->listed) && clip->form.section_count);
  const bool knows_meter = has_bars || clip->form.meter_count;
  Signature meter = clip->form.meter_count ? clip->form.signature : (Signature){USUAL_METER, 4};
  if (!find_beats(lesson, knows_meter, &meter, error)) return false;
  const ChartBar first = chart_bar_of(&expected->chart, 0);
  const int beats = knows_meter ? chart_bar_beats(first) : meter.count;
  const bool is_even = !knows_meter || beats * TICKS_A_BEAT == first.ticks;
  if (!take_bars_find(played->take, &played->beats, beats, !has_bars && is_even)) {
    return fail_for_memory(error);
  }
  played->bar_one = find_bar_one(&played->beats.grid, beats);
  played->form = clip->form;
  if (!has_bars && is_even) {
    write_meters(played, meter,
                 knows_meter ? expected->chart.beat.grains : GRAINS_A_WHOLE / meter.unit);
  }
  draw_chart(played, 0);
  lesson->expected.chart.length = tempo_map_bars(&expected->map, &played->chart);
  draw_chart(played, expected->chart.length);
  return take_fits(played, expected, lesson->listed.name, error);
}

// A cue is of the old grid, and serves only to tell the recording's time.
static void take_recordings_time(DrumTake* take, const Timing* old) {
  if (take->cue.w == 0) return;
  drum_take_shift(take, timing_start_s(old) - (take->cue.time_s - take->cue.phi / take->cue.w));
  take->cue = (Ramp){0};
}

// Drums alone do not tell 6/8 from a quick waltz, or 12/8 from a shuffle.
static bool keep_compound(const Timing* old, Timing* timing, Signature* meter) {
  if (!old->grid.is_compound) return true;
  Timing played = *timing;
  *timing = (Timing){0};
  const bool made = timing_edit(
      &played, (GridEdit){.meter = grid_meter(&old->grid), .is_compound = true}, timing);
  grid_free(&played.grid);
  *meter = timing_signature(old);
  return made;
}

// The song takes the new grid, and the part lies on that.
static bool lay_on_recording(Lesson* lesson, Error* error) {
  PlayedSong* played = &lesson->played;
  lesson->expected = (Expectation){.chart = chart_make(NULL, &(Style){0}), .keeps_quarters = true};
  Signature meter;
  Timing timing = {0};
  take_recordings_time(lesson->job->take, &lesson->written.timing);
  if (!find_beats(lesson, false, &meter, error)) return false;
  const bool made =
      (take_bars_find(played->take, &played->beats, meter.count, true) || fail_for_memory(error)) &&
      play_along_timing(&played->beats, &lesson->written, &timing, error) &&
      (keep_compound(&lesson->written.timing, &timing, &meter) || fail_for_memory(error)) &&
      grid_change(&lesson->written, &timing, lesson->text, lesson->song, error);
  grid_free(&played->beats.grid);
  played->beats.grid = timing.grid;
  if (!made) return false;
  played->bar_one = timing.pickup;
  played->form.section_count =
      lesson->written.clip->form.section_count + lesson->listed.section_count;
  played->form.is_in_threes = timing.grid.is_compound;
  write_meters(played, meter,
               timing.grid.is_compound ? 3 * GRAINS_A_QUARTER / 2 : GRAINS_A_QUARTER);
  draw_chart(played,
             timing_bars_before(&timing, lesson->written.length_s - grid_period_s(&timing.grid)));
  return true;
}

static bool propose_sections(Lesson* lesson, Error* error) {
  const Form* form = &lesson->played.form;
  if (form->section_count || (lesson->has_guessed_sections && form->meter_count <= 1)) return true;
  if (!section_search(&lesson->played)) return fail_for_memory(error);
  lesson->has_new_sections = form->section_count > 1;
  return !lesson->has_new_sections || list_edit_sections(lesson->text, lesson->song, form->sections,
                                                         NULL, form->section_count, error);
}

static bool note_meter(const Lesson* lesson, Error* error) {
  const Signature meter = lesson->played.form.signature;
  const Clip* clip = lesson->written.clip;
  KeyValues values = {0};
  if (lesson->job->is_along || clip->form.meter_count || clip->notes.channels) return true;
  (void)snprintf(values.of[KEY_METER], VALUE_SIZE, "%d/%d", meter.count, meter.unit);
  return list_edit_values(lesson->text, lesson->song, &values, error);
}

static int count_odd_bars(const PlayedSong* played) {
  int odd = 0;
  for (int64_t bar = 0; bar < played->chart.length; bar++) {
    odd += played_bar(played, bar + 1) - played_bar(played, bar) != played_bar(played, 1);
  }
  return odd;
}

static void describe(const Lesson* lesson) {
  const PlayedSong* played = &lesson->played;
  const Signature meter =
      played->form.meter_count ? played->form.signature : (Signature){USUAL_METER, 4};
  const int odd = count_odd_bars(played);
  FILE* words = fmemopen(lesson->job->learned, LEARNED_SIZE, "w");
  if (!words) return;
  (void)fprintf(words, "Learned the part of %s: %ld bars of %d/%d at %.0f BPM", lesson->listed.name,
                (long)played->chart.length, meter.count, meter.unit, 60 * played_w(played));
  if (odd) (void)fprintf(words, ", with %d odd bar%s", odd, odd > 1 ? "s" : "");
  if (lesson->job->is_along) (void)fputs(". Its recording has your beats as its grid", words);
  if (lesson->has_new_sections) {
    (void)fprintf(words, ". It has %d new sections, for you to name", played->form.section_count);
  }
  (void)fputs(".", words);
  (void)fclose(words);
}

void rehearsal_label(const ListedSong* song, char label[LABEL_SIZE]) {
  (void)snprintf(label, LABEL_SIZE, REHEARSAL_OF "%s", song->name);
}

bool rehearsal_apply(Rehearsal* rehearsal, ListText* text, Error* error) {
  Lesson* lesson = calloc(1, sizeof *lesson);
  if (!lesson) return fail_for_memory(error);
  lesson->job = rehearsal;
  lesson->song = rehearsal->song;
  lesson->text = text = list_text_home(text, &lesson->song, KEY_PART);
  lesson->listed = text->list.songs[lesson->song];
  lesson->played.take = rehearsal->take;
  const bool done =
      open_song(lesson, error) &&
      (rehearsal->is_along ? lay_on_recording(lesson, error) : lay_on_song(lesson, error)) &&
      note_meter(lesson, error) && propose_sections(lesson, error) &&
      own_file_name(text, lesson->song, KEY_PART, rehearsal->part, error) &&
      part_file_make(&lesson->played, rehearsal->part, text, error);
  if (done) describe(lesson);
  song_grid_free(&lesson->written);
  grid_free(&lesson->played.beats.grid);
  free(lesson);
  return done;
}
