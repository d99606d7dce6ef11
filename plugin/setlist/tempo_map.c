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
Extent extent_of(const Clip* clip, Beat beat, RecordingSettings settings) {
  Extent extent = {.clip = clip, .beat_quarters = (double)beat.grains / GRAINS_A_QUARTER};
  if (!clip) return extent;
  const bool alone = !clip->billing.count && clip->recording;
  const double bpm = alone ? settings.bpm : clip->terms.bpm;
  const double set_start_s =
      settings.start_s > 0 ? settings.start_s : -1;  // the control's 0 is none
  const double start_s = alone ? set_start_s : clip->terms.start_s;
  extent.mapped = clip->recording && (clip->tempi.count > 1 || (clip->tempi.count && bpm <= 0));
  if (extent.mapped) {
    extent.bpm = clip->form.quarters_bpm / extent.beat_quarters;
  } else {
    extent.bpm = bpm > 0 ? bpm : clip->recording ? clip->recording->bpm : 0;
  }
  if (start_s >= 0) {
    extent.start_s = start_s;
  } else if (extent.mapped) {
    extent.start_s = file_seconds(clip, 0);
  } else if (extent.bpm > 0) {
    extent.start_s = clip->origin_quarters / extent.beat_quarters * 60 / extent.bpm;
  }
  return extent;
}

double extent_seconds(const Extent* extent, double beats) {
  if (!extent->mapped) return extent->start_s + beats * 60 / extent->bpm;
  return extent->start_s + file_seconds(extent->clip, beats * extent->beat_quarters) -
         file_seconds(extent->clip, 0);
}

static bool has_files_tempo(const Extent* extent) {
  const size_t tempi = extent->clip ? extent->clip->tempi.count : 0;
  return tempi > 1 || (tempi && extent->bpm == 0);
}

double extent_written_w(const Extent* extent, double beats) {
  if (!has_files_tempo(extent)) return extent->bpm / 60;
  const Clip* clip = extent->clip;
  const double quarters = clip->origin_quarters + beats * extent->beat_quarters + 1e-6;
  return 1 /
         (smf_quarter_s(&clip->tempi, tempo_at(&clip->tempi, quarters)) * extent->beat_quarters);
}

bool extent_is_song(const Extent* extent) {
  const Clip* clip = extent->clip;
  if (!clip) return false;
  const Recording* recording = clip->recording;
  const double quarters = clip->part.channels ? clip->part.sequence.end_quarters : 0;
  const double notes_s = extent->bpm > 0 && !has_files_tempo(extent)
                             ? quarters / extent->beat_quarters * 60 / extent->bpm
                             : file_seconds(clip, quarters) - file_seconds(clip, 0);
  const double audio_s = recording ? (double)recording->frames / recording->rate_hz : 0;
  return clip->form.section_count > 1 || fmax(notes_s, audio_s) > LONGEST_LOOP_S;
}

static bool reaches(const Extent* extent, double beats) {
  const Part* part = &extent->clip->part;
  const Recording* recording = extent->clip->recording;
  const bool has_notes =
      part->channels &&
      (part->last_note_quarters >= beats * extent->beat_quarters ||
       part->sequence.end_quarters >= (beats + OVERHANG_BEATS) * extent->beat_quarters);
  return has_notes || (recording && extent->bpm > 0 &&
                       extent_seconds(extent, beats + OVERHANG_BEATS) * recording->rate_hz <=
                           (double)recording->frames);
}

int64_t extent_bars(const Extent* extent, const Chart* chart) {
  const Clip* clip = extent->clip;
  if (!clip || !(clip->part.channels || (clip->recording && extent->bpm > 0))) return 0;
  int64_t low = 1;
  for (int64_t high = MOST_BARS; low < high;) {
    const int64_t middle = (low + high) / 2;
    if (reaches(extent, beats_of(chart_form_tick(chart, middle)))) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}
