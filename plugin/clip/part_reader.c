#include "clip/part_reader.h"

#include <stdlib.h>
#include <string.h>

#include "clip/tempo_map.h"
#include "listen/hat_pedal.h"
#include "part/exits.h"
#include "part/step_odds.h"

static const double QUARTER_S = 0.5;  // hits are gathered into strokes as if at this tempo
enum { FEWEST_KICKS = 8 };            // with fewer, a drum channel is percussion or a click

static const Style USUAL_STYLE = {.beats_per_bar = 4};

// Beside a band's parts, what is no drum of a kit is a percussionist's. By itself it is the part.
static bool is_of_part(const Clip* clip, Message message, bool is_alone) {
  const unsigned drums = clip->channels.unpitched;
  return is_note_on(message) && (is_alone || kit_drum(message.data1) != DRUM_OTHER) &&
         (drums >> message_channel(message) & 1 || (is_alone && !drums));
}

static int count_kicks(const Clip* clip) {
  const Sequence* notes = &clip->notes.sequence;
  int kicks = 0;
  for (const Event* event = notes->events; event != sequence_end(notes); event++) {
    const Message message = event_message(notes, event);
    kicks += is_of_part(clip, message, false) && kit_drum(message.data1) == DRUM_KICK;
  }
  return kicks;
}

static int take_strokes(StrokeBuilder* builder, double now_s, PartStroke* strokes) {
  int count = 0;
  while (builder->count && stroke_builder_due_s(builder) <= now_s) {
    const Stroke stroke = stroke_builder_take(builder);
    strokes[count++] = (PartStroke){stroke.time_s / QUARTER_S, stroke};
  }
  return count;
}

// There must be room for a stroke an event. Returns how many there are.
static int gather_strokes(const Clip* file, bool is_alone, PartStroke* strokes) {
  const Sequence* notes = &file->notes.sequence;
  HatPedal pedal = {0};
  StrokeBuilder builder;
  stroke_builder_init(&builder);
  int count = 0;
  for (const Event* event = notes->events; event != sequence_end(notes); event++) {
    const Message note = hat_pedal_hear(&pedal, event_message(notes, event));
    if (!is_of_part(file, note, is_alone)) continue;
    const Hit hit = {event->quarters * QUARTER_S,
                     kit_drum(note.data1),
                     note.data1,
                     note.data2,
                     KNOWN_BY_NOTE,
                     {0}};
    count += take_strokes(&builder, hit.time_s, strokes + count);
    stroke_builder_add(&builder, hit);
  }
  return count + take_strokes(&builder, INFINITY, strokes + count);
}

Chart clip_written_chart(Clip* clip) {
  Chart chart = chart_make(&clip->form, &USUAL_STYLE);
  const TempoMap map = tempo_map_of(clip, chart.beat, (RecordingSettings){0});
  tempo_map_mark_sections(&map, &chart, &clip->form);
  chart.length = tempo_map_bars(&map, &chart);
  return chart;
}

static bool is_tied(const Clip* file) { return file->bar_times.count > 1; }

// Where the song now has one of a tied part's bar lines. It goes to the nearest step, so that a
// nudge of the grid leaves the strokes on their beats.
static double quarters_now(const TempoMap* map, const Event* bar_line) {
  const double quarters = tempo_map_beats(map, bar_line->time_s) * map->beat_quarters;
  return round(quarters * STEPS_A_QUARTER) / STEPS_A_QUARTER;
}

static void move_to_their_times(const Clip* file, const TempoMap* map, PartStroke* strokes,
                                int count) {
  const Event* line = file->bar_times.events;
  double from = quarters_now(map, line);
  double to = quarters_now(map, line + 1);
  for (PartStroke* stroke = strokes; stroke < strokes + count; stroke++) {
    while (line + 2 < sequence_end(&file->bar_times) && stroke->quarters >= line[1].quarters) {
      from = to;
      to = quarters_now(map, ++line + 1);
    }
    const double share = (stroke->quarters - line->quarters) / (line[1].quarters - line->quarters);
    stroke->quarters = from + share * (to - from);
  }
}

static TempoMap times_of(const Clip* clip, const Chart* chart) {
  return tempo_map_for_times(tempo_map_of(clip, chart->beat, (RecordingSettings){0}));
}

// `strokes` is NULL if memory has run out.
static bool lay_strokes(DrumPart* part, PartStroke* strokes, int count, const Chart* chart,
                        Error* error) {
  if (!strokes || !drum_part_make(part, strokes, count, chart) ||
      !step_odds_learn(part, chart->form)) {
    return fail_for_memory(error);
  }
  exits_list(part);
  return true;
}

// A song of hours, or one with no tempo yet, does without.
static bool make_part(Clip* clip, const Clip* file, bool is_alone, Error* error) {
  const Chart chart = clip_written_chart(clip);
  if (!chart.length || chart.length > MOST_PART_BARS) return true;
  PartStroke* strokes = malloc((file->notes.sequence.count + 1) * sizeof *strokes);
  const int count = strokes ? gather_strokes(file, is_alone, strokes) : 0;
  const TempoMap map = times_of(clip, &chart);
  if (is_tied(file) && map.bpm > 0) move_to_their_times(file, &map, strokes, count);
  return lay_strokes(&clip->drums, strokes, count, &chart, error);
}

bool part_from_clip(Clip* clip, Error* error) {
  return count_kicks(clip) < FEWEST_KICKS || make_part(clip, clip, false, error);
}

bool clip_has_written_bars(const Clip* clip) {
  return clip->notes.channels || clip->form.meter_count > 1;
}

// A meter alone is the song's to say, and so is the length of its beat.
static void take_bars(Clip* clip, const Form* from) {
  Form* form = &clip->form;
  if (clip_has_written_bars(clip) || (form->meter_count && from->meter_count < 2)) return;
  if (from->signature.unit != (form->meter_count ? form->signature.unit : 4)) return;
  clip->has_bars_of_part = from->meter_count > 0;
  form->signature = from->signature;
  form->meter_count = from->meter_count;
  memcpy(form->meters, from->meters, sizeof form->meters);
}

// A band may change its tempo where the backing has none written.
static void take_paces(Clip* clip, const Clip* file) {
  const Chart chart = chart_make(&clip->form, &USUAL_STYLE);
  const TempoMap map = tempo_map_of(file, chart.beat, (RecordingSettings){0});
  if (clip->tempi.count > 1 || file->tempi.count < 2) return;
  const TempoMap times = times_of(clip, &chart);
  const Event* line = file->bar_times.events;
  for (int bar = 0; bar < clip->drums.bar_count; bar++) {
    double beats = beats_of(chart_form_tick(&chart, bar));
    if (is_tied(file)) {
      const double time_s = tempo_map_seconds(&times, beats + 1);
      while (line + 1 < sequence_end(&file->bar_times) && line[1].time_s < time_s) line++;
      beats = line->quarters / map.beat_quarters;
    }
    const double w = tempo_map_written_w(&map, beats);
    clip->drums.bars[bar].pace = (float)(w / tempo_map_written_w(&map, 0));
  }
}

bool part_from_file(Clip* clip, const Clip* file, Error* error) {
  if (!file->notes.channels) return fail(error, "the MIDI file has no notes");
  clip->has_own_part = true;
  if (!is_tied(file)) take_bars(clip, &file->form);
  if (!make_part(clip, file, true, error)) return false;
  take_paces(clip, file);
  return true;
}

// Gives the strokes of one section their places in the arrangement, unless `strokes` is NULL. One
// that is a little early belongs to the section that it is early for. Returns how many there are.
static int arrange_strokes(const DrumPart* part, const Chart* chart, int section,
                           PartStroke* strokes) {
  const double early = 0.5 / STEPS_A_QUARTER;
  const double beat_quarters = (double)chart->beat.grains / GRAINS_A_QUARTER;
  const int64_t tick = chart_form_tick(chart, chart->form->sections[section].bar);
  const int64_t ticks = chart_form_tick(chart, chart_section_end(chart, section)) - tick;
  const int64_t origin = chart->form->origins[section].tick;
  const int first =
      section || origin ? drum_part_find(part, beats_of(origin) * beat_quarters - early) : 0;
  const int count = drum_part_find(part, beats_of(origin + ticks) * beat_quarters - early) - first;
  for (int i = 0; strokes && i < count; i++) {
    strokes[i] = part->strokes[first + i];
    strokes[i].quarters += beats_of(tick - origin) * beat_quarters;
  }
  return count;
}

bool part_arrange(Clip* clip, const Chart* chart, Error* error) {
  const DrumPart* written = &clip->drums;
  if (!written->bar_count || !chart->length || chart->length > MOST_PART_BARS) return true;
  int count = 0;
  for (int i = 0; i < chart->form->section_count; i++) {
    count += arrange_strokes(written, chart, i, NULL);
  }
  PartStroke* strokes = malloc((size_t)(count + 1) * sizeof *strokes);
  for (int i = 0, made = 0; strokes && i < chart->form->section_count; i++) {
    made += arrange_strokes(written, chart, i, strokes + made);
  }
  if (!lay_strokes(&clip->arranged_drums, strokes, count, chart, error)) return false;
  for (int bar = 0; bar < chart->length; bar++) {
    const PartBar* from =
        drum_part_bar(written, chart_as_written(chart, (ChartBar){.form_bar = bar}).form_bar);
    if (from) clip->arranged_drums.bars[bar].pace = from->pace;
  }
  return true;
}
