#include "setlist/tempo_map.h"

#include "midi/smf.h"

static const double OVERHANG_BEATS = 0.25;  // a release just past the bar line adds no bar
static const double UNMARKED_QUARTER_S = 0.5;
static const double LONGEST_LOOP_S = 60;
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
  if (start_s >= 0) {
    map.start_s = start_s;
  } else if (map.mapped) {
    map.start_s = file_seconds(clip, 0);
  } else if (map.bpm > 0) {
    map.start_s = clip->origin_quarters / map.beat_quarters * 60 / map.bpm;
  }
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

bool tempo_map_is_song(const TempoMap* map) {
  const Clip* clip = map->clip;
  if (!clip) return false;
  const Recording* recording = clip->recording;
  const double quarters = clip->part.channels ? clip->part.sequence.end_quarters : 0;
  const double notes_s = map->bpm > 0 && !has_files_tempo(map)
                             ? quarters / map->beat_quarters * 60 / map->bpm
                             : file_seconds(clip, quarters) - file_seconds(clip, 0);
  const double audio_s = recording ? (double)recording->frames / recording->rate_hz : 0;
  return clip->form.section_count > 1 || fmax(notes_s, audio_s) > LONGEST_LOOP_S;
}

static bool reaches(const TempoMap* map, double beats) {
  const MidiPart* part = &map->clip->part;
  const Recording* recording = map->clip->recording;
  const bool has_notes =
      part->channels &&
      (part->last_note_quarters >= beats * map->beat_quarters ||
       part->sequence.end_quarters >= (beats + OVERHANG_BEATS) * map->beat_quarters);
  return has_notes || (recording && map->bpm > 0 &&
                       tempo_map_seconds(map, beats + OVERHANG_BEATS) * recording->rate_hz <=
                           (double)recording->frames);
}

int64_t tempo_map_bars(const TempoMap* map, const Chart* chart) {
  const Clip* clip = map->clip;
  if (!clip || !(clip->part.channels || (clip->recording && map->bpm > 0))) return 0;
  int64_t low = 1;
  for (int64_t high = MOST_BARS; low < high;) {
    const int64_t middle = (low + high) / 2;
    if (reaches(map, beats_of(chart_form_tick(chart, middle)))) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}
