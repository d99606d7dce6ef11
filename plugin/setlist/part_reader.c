#include "setlist/part_reader.h"

#include <stdlib.h>
#include <string.h>

#include "part/exits.h"
#include "part/step_odds.h"
#include "setlist/tempo_map.h"

static const double QUARTER_S = 0.5;  // hits are gathered into strokes as if at this tempo
enum { FEWEST_KICKS = 8 };            // with fewer, a drum channel is percussion or a click

static const Style USUAL_STYLE = {.beats_per_bar = 4};

// Beside a band's parts, what is no drum of a kit is a percussionist's. By itself it is the part.
static bool is_of_part(const MidiPart* midi, Message message, bool is_alone) {
  const bool has_drum_channel = midi->channels & 1U << MIDI_DRUM_CHANNEL;
  return is_note_on(message) && (is_alone || kit_drum(message.data1) != DRUM_OTHER) &&
         (message_channel(message) == MIDI_DRUM_CHANNEL || (is_alone && !has_drum_channel));
}

static int count_kicks(const MidiPart* midi) {
  const Sequence* notes = &midi->sequence;
  int kicks = 0;
  for (const Event* event = notes->events; event != sequence_end(notes); event++) {
    const Message message = event_message(notes, event);
    kicks += is_of_part(midi, message, false) && kit_drum(message.data1) == DRUM_KICK;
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
static int gather_strokes(const MidiPart* midi, bool is_alone, PartStroke* strokes) {
  const Sequence* notes = &midi->sequence;
  StrokeBuilder builder;
  stroke_builder_init(&builder);
  int count = 0;
  for (const Event* event = notes->events; event != sequence_end(notes); event++) {
    const Message note = event_message(notes, event);
    if (!is_of_part(midi, note, is_alone)) continue;
    const Hit hit = {event->quarters * QUARTER_S, kit_drum(note.data1), note.data1, note.data2,
                     KNOWN_BY_NOTE};
    count += take_strokes(&builder, hit.time_s, strokes + count);
    stroke_builder_add(&builder, hit);
  }
  return count + take_strokes(&builder, INFINITY, strokes + count);
}

static Chart chart_of(Clip* clip) {
  Chart chart = chart_make(&clip->form, &USUAL_STYLE);
  const TempoMap map = tempo_map_of(clip, chart.beat, (RecordingSettings){0});
  tempo_map_mark_sections(&map, &chart, &clip->form);
  chart.length = tempo_map_bars(&map, &chart);
  return chart;
}

// A song of hours, or one with no tempo yet, does without.
static bool make_part(Clip* clip, const MidiPart* midi, bool is_alone, Error* error) {
  const Chart chart = chart_of(clip);
  if (!chart.length || chart.length > MOST_PART_BARS) return true;
  PartStroke* strokes = malloc((midi->sequence.count + 1) * sizeof *strokes);
  const int count = strokes ? gather_strokes(midi, is_alone, strokes) : 0;
  if (!strokes || !drum_part_make(&clip->drums, strokes, count, &chart) ||
      !step_odds_learn(&clip->drums, &clip->form)) {
    return fail_for_memory(error);
  }
  exits_list(&clip->drums);
  return true;
}

bool part_from_clip(Clip* clip, Error* error) {
  return count_kicks(&clip->notes) < FEWEST_KICKS || make_part(clip, &clip->notes, false, error);
}

bool clip_has_written_bars(const Clip* clip) {
  return clip->notes.channels || clip->form.meter_count > 1;
}

// A meter alone is the song's to say, and so is the length of its beat.
static void take_bars(Clip* clip, const Form* from) {
  Form* form = &clip->form;
  if (clip_has_written_bars(clip) || (form->meter_count && from->meter_count < 2)) return;
  if (from->signature.unit != (form->meter_count ? form->signature.unit : 4)) return;
  form->signature = from->signature;
  form->meter_count = from->meter_count;
  memcpy(form->meters, from->meters, sizeof form->meters);
}

// A band may change its tempo where the backing has none written.
static void take_paces(Clip* clip, const Clip* file) {
  const Chart chart = chart_make(&clip->form, &USUAL_STYLE);
  const TempoMap map = tempo_map_of(file, chart.beat, (RecordingSettings){0});
  if (clip->tempi.count > 1 || file->tempi.count < 2) return;
  for (int bar = 0; bar < clip->drums.bar_count; bar++) {
    const double w = tempo_map_written_w(&map, beats_of(chart_form_tick(&chart, bar)));
    clip->drums.bars[bar].pace = (float)(w / tempo_map_written_w(&map, 0));
  }
}

bool part_from_file(Clip* clip, const Clip* file, Error* error) {
  if (!file->notes.channels) return fail(error, "the MIDI file has no notes");
  clip->has_own_part = true;
  take_bars(clip, &file->form);
  if (!make_part(clip, &file->notes, true, error)) return false;
  take_paces(clip, file);
  return true;
}
