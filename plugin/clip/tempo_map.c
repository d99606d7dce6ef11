#include "clip/tempo_map.h"

#include "midi/smf.h"

static const double OVERHANG_BEATS = 0.25;  // a release just past the bar line adds no bar
static const double UNMARKED_QUARTER_S = 0.5;
static const double FINEST_BEATS = 1e-5;
enum { MOST_BARS = 1 << 20 };

// The MIDI file's tempo event, of which it must have some, at a number of its own quarter notes.
static const Event* tempo_at(const Sequence* tempi, double quarters) {
  const size_t later = sequence_find(tempi, quarters);
  return &tempi->events[later ? later - 1 : 0];
}

// The MIDI file's own time at a number of quarter notes from its first full bar.
static double file_seconds(const Clip* clip, double quarters) {
  const Sequence* tempi = &clip->tempi;
  quarters += clip->origin_quarters;
  if (!tempi->count) return quarters * UNMARKED_QUARTER_S;
  const Event* tempo = tempo_at(tempi, quarters);
  return tempo->time_s + (quarters - tempo->quarters) * smf_quarter_s(tempi, tempo);
}

// One tempo in a MIDI file may be no more than a program's default, but changes are meant.
TempoMap tempo_map_of(const Clip* clip, Beat beat, RecordingSettings settings) {
  TempoMap map = {.clip = clip, .beat_quarters = (double)beat.grains / GRAINS_A_QUARTER};
  if (!clip) return map;
  if (clip->recording) map.silent_end = atomic_load(&clip->recording->silent_end);
  const bool alone = !clip->info.count && clip->recording;
  const double bpm = alone ? settings.bpm : clip->options.bpm;
  const double set_start_s =
      settings.start_s > 0 ? settings.start_s : -1;  // the control's 0 is none
  const double start_s = alone ? set_start_s : clip->options.start_s;
  map.mapped = clip->recording && (clip->tempi.count > 1 || (clip->tempi.count && bpm <= 0));
  if (map.mapped) {
    map.bpm = clip->form.quarters_bpm / map.beat_quarters;
  } else {
    map.bpm = bpm > 0 ? bpm : clip->recording ? clip->recording->bpm : 0;
  }
  const int pickup_beats = clip->options.pickup_beats;
  map.pickup_beats = pickup_beats >= 0 ? pickup_beats : clip->pickup_quarters / map.beat_quarters;
  if (start_s >= 0) {
    map.start_s = start_s;
  } else if (map.mapped) {
    map.start_s = file_seconds(clip, 0);
  } else if (map.bpm > 0) {
    map.start_s = clip->origin_quarters / map.beat_quarters * 60 / map.bpm;
  }
  return map;
}

TempoMap tempo_map_recounted(TempoMap map, int doublings) {
  map.beat_quarters = ldexp(map.beat_quarters, -doublings);
  map.bpm = ldexp(map.bpm, doublings);
  map.pickup_beats = ldexp(map.pickup_beats, doublings);
  return map;
}

TempoMap tempo_map_as_written(TempoMap map) {
  const double quarters_bpm = map.clip->form.quarters_bpm;
  map.mapped = true;
  map.bpm = (quarters_bpm > 0 ? quarters_bpm : 60 / UNMARKED_QUARTER_S) / map.beat_quarters;
  map.start_s = file_seconds(map.clip, 0);
  return map;
}

double tempo_map_seconds(const TempoMap* map, double beats) {
  if (!map->mapped) return map->start_s + beats * 60 / map->bpm;
  return map->start_s + file_seconds(map->clip, beats * map->beat_quarters) -
         file_seconds(map->clip, 0);
}

static bool has_files_tempo(const TempoMap* map) {
  const size_t tempi = map->clip ? map->clip->tempi.count : 0;
  return tempi > 1 || (tempi && map->bpm == 0);
}

double tempo_map_written_w(const TempoMap* map, double beats) {
  if (!has_files_tempo(map)) return map->bpm / 60;
  const Clip* clip = map->clip;
  const double quarters = clip->origin_quarters + beats * map->beat_quarters + 1e-6;
  return 1 / (smf_quarter_s(&clip->tempi, tempo_at(&clip->tempi, quarters)) * map->beat_quarters);
}

static double audio_seconds(const Recording* recording) {
  return recording ? (double)recording->frames / recording->rate_hz : 0;
}

bool tempo_map_is_song(const TempoMap* map) {
  const Clip* clip = map->clip;
  if (!clip) return false;
  const double quarters = clip->notes.channels ? clip->notes.sequence.end_quarters : 0;
  const double notes_s = map->bpm > 0 && !has_files_tempo(map)
                             ? quarters / map->beat_quarters * 60 / map->bpm
                             : file_seconds(clip, quarters) - file_seconds(clip, 0);
  return clip->form.section_count > 1 || clip->has_own_part ||
         fmax(notes_s, audio_seconds(clip->recording)) > LONGEST_LOOP_S;
}

static double bar_beats(const Chart* chart, int64_t bar) {
  return beats_of(chart_form_tick(chart, bar));
}

// The first bar, from the second on, that neither the notes nor `audio_s` of sound reach into.
static int64_t first_bar_after(const TempoMap* map, const Chart* chart, bool with_notes,
                               double audio_s) {
  const MidiPart* part = &map->clip->notes;
  int64_t low = 1;
  for (int64_t high = MOST_BARS; low < high;) {
    const int64_t middle = (low + high) / 2;
    const double beats = bar_beats(chart, middle);
    const bool has_notes = with_notes && (part->last_note_quarters >= beats * map->beat_quarters ||
                                          part->sequence.end_quarters >=
                                              (beats + OVERHANG_BEATS) * map->beat_quarters);
    if (has_notes || (audio_s > 0 && tempo_map_seconds(map, beats + OVERHANG_BEATS) <= audio_s)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

// A file that is cut to an even number of bars means its last one as a rest.
int64_t tempo_map_bars(const TempoMap* map, const Chart* chart) {
  const Clip* clip = map->clip;
  if (!clip) return 0;
  const bool with_notes = clip->notes.channels != 0;
  if (!clip->recording || map->bpm == 0) {
    return with_notes ? first_bar_after(map, chart, true, 0) : 0;
  }
  const double end_s = audio_seconds(clip->recording);
  const double silent_s = (double)map->silent_end / clip->recording->rate_hz;
  const int64_t bars = first_bar_after(map, chart, with_notes, end_s);
  const bool is_full = tempo_map_seconds(map, bar_beats(chart, bars) - OVERHANG_BEATS) < end_s;
  const Form* form = &clip->form;
  const bool is_meant =
      (is_full && bars % 2 == 0) ||
      (form->section_count && form->sections[form->section_count - 1].bar >= bars - 1);
  const bool is_silent = first_bar_after(map, chart, with_notes, end_s - silent_s) < bars;
  return bars - (is_silent && !is_meant);
}

TempoMap tempo_map_for_times(TempoMap map) {
  if (map.clip->recording || (map.bpm > 0 && map.clip->tempi.count <= 1)) return map;
  const double start_s = map.clip->options.start_s;
  map = tempo_map_as_written(map);
  if (start_s >= 0) map.start_s = start_s;
  return map;
}

TempoMap tempo_map_for_timecode(TempoMap map) {
  const bool is_midi = !map.clip->is_recorded && map.clip->notes.channels;
  return is_midi ? tempo_map_as_written(map) : tempo_map_for_times(map);
}

double tempo_map_beats(const TempoMap* map, double time_s) {
  double low = -MOST_BARS;
  double high = MOST_BARS;
  while (high - low > FINEST_BEATS) {
    const double middle = (low + high) / 2;
    *(tempo_map_seconds(map, middle) < time_s ? &low : &high) = middle;
  }
  return (low + high) / 2;
}

int64_t tempo_map_nearest_bar(const TempoMap* map, const Chart* chart, double time_s) {
  const int64_t next = first_bar_after(map, chart, false, time_s);
  const double halfway = (bar_beats(chart, next - 1) + bar_beats(chart, next)) / 2;
  return next - (time_s < tempo_map_seconds(map, halfway));
}

// Where there is room, none is lost: not at the end, nor to another at the same bar line.
static void mark_timed_sections(const TempoMap* map, const Chart* chart, Form* form) {
  const Markers* sections = &map->clip->timed_sections;
  const double length_s = audio_seconds(map->clip->recording);
  const int64_t bars = length_s > 0 ? first_bar_after(map, chart, false, length_s) : MOST_BARS;
  int64_t last = -1;
  for (const Marker* marker = sections->at; marker < sections->at + sections->count; marker++) {
    int64_t bar = tempo_map_nearest_bar(map, chart, marker->time_s);
    if (bar <= last && marker->time_s > tempo_map_seconds(map, bar_beats(chart, last))) {
      bar = last + 1;
    }
    last = bar < last ? last : bar < bars ? bar : bars - 1;
    form_add_section(form, marker->name, last);
  }
}

void tempo_map_mark_sections(const TempoMap* map, const Chart* chart, Form* form) {
  const Recording* recording = map->clip->recording;
  if (map->clip->timed_sections.count) {
    const TempoMap timed = tempo_map_for_times(*map);
    form->section_count = 0;
    if (timed.bpm > 0) mark_timed_sections(&timed, chart, form);
  }
  if (!recording || map->clip->has_written_sections) return;
  form->section_count = 0;
  if (map->bpm == 0 || markers_are_slices(&recording->markers)) return;
  const int64_t bars = first_bar_after(map, chart, false, audio_seconds(recording));
  for (int i = 0; i < recording->markers.count; i++) {
    const Marker* marker = &recording->markers.at[i];
    const int64_t bar = tempo_map_nearest_bar(map, chart, marker->time_s);
    if (bar < bars) form_add_section(form, marker->name, bar);
  }
}
