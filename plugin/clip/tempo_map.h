// How a clip lies against the chart: where its recording has each beat, and how long it lasts.
// Real-time safe.
#pragma once

#include "clip/clip.h"
#include "form/chart.h"

#define LONGEST_LOOP_S 60

/// What the controls say of a recording that is in no set list. Each is 0 to go by the file.
typedef struct {
  float bpm, start_s;
} RecordingSettings;

typedef struct {
  const Clip* clip;
  double beat_quarters;  ///< of the MIDI file
  double bpm;            ///< at the first downbeat; 0 if it is not known
  double start_s;        ///< of that downbeat
  double pickup_beats;   ///< of the recording that are played before it
  int64_t silent_end;    ///< the recording's, when this was made
  bool mapped;           ///< the beats are where the MIDI file's tempi put them
} TempoMap;

TempoMap tempo_map_of(const Clip* clip, Beat beat, RecordingSettings settings);

/// The same recording, counted at twice the tempo for 1, or half for -1.
TempoMap tempo_map_recounted(TempoMap map, int doublings);

/// For a clip with no recording: the times that its MIDI file itself has.
TempoMap tempo_map_as_written(TempoMap map);

/// The recording's time at a number of beats from its first downbeat. `bpm` must be known.
double tempo_map_seconds(const TempoMap* map, double beats);

/// The reverse; and the nearest bar line, from 0.
double tempo_map_beats(const TempoMap* map, double time_s);
int64_t tempo_map_nearest_bar(const TempoMap* map, const Chart* chart, double time_s);

/// One that has the recording's times, even in a plugin that does without the recording.
TempoMap tempo_map_for_times(TempoMap map);

/// The one for timecode and lyrics. Those of a MIDI song keep its file's times, at any `tempo`.
TempoMap tempo_map_for_timecode(TempoMap map);

/// The song's own tempo at such a place, in beats a second; or 0 if it has none.
double tempo_map_written_w(const TempoMap* map, double beats);

/// Whether it is a song, and not a loop: it has sections or a part of its own, or lasts over a
/// minute.
bool tempo_map_is_song(const TempoMap* map);

/// The whole bars that the clip lasts, or 0 if it has neither notes nor audio to go by. Up to a bar
/// of silence after a recording is no part of it.
int64_t tempo_map_bars(const TempoMap* map, const Chart* chart);

/// Gives the clip's own form its timed sections, at the nearest bar lines; or if it has no written
/// ones, one for each marker of its recording. Call it before asking for its bars.
void tempo_map_mark_sections(const TempoMap* map, const Chart* chart, Form* form);

/// Where a song begins that is played in its order, in beats.
static inline double tempo_map_opening(const TempoMap* map) {
  return map->clip ? map->clip->opening_quarters / map->beat_quarters : 0;
}

/// Whether the recording's end has been decoded since the map was made, and turned out silent.
static inline bool tempo_map_is_stale(const TempoMap* map) {
  const Recording* recording = map->clip ? map->clip->recording : NULL;
  return recording && atomic_load(&recording->silent_end) != map->silent_end;
}

static inline bool tempo_map_is_missing(const TempoMap* map) {
  return map->clip && map->clip->recording && map->bpm == 0;
}
