#include "engine/playhead_forecast.h"

#include "engine/active_clip.h"
#include "engine/announcing.h"

static const double FORESEEN_S = 0.12;  // beyond that, the pulse is taken to run straight
static const double STEP_S = 0.01;      // over which a speed is measured

static const Recording* recording_of(const TempoMap* map) {
  return map->clip && map->bpm > 0 ? map->clip->recording : NULL;
}

// The pulse bends most just before a beat, so a straight line would miss the beat.
void playhead_forecast_make(PlayheadForecast* forecast, const BeatMode* mode, double now_s) {
  const bool is_played = mode->backing.clip != NULL;
  const bool ends_soon = mode->pulse.running && active_clip_bar(mode).form_bar + 1 >=
                                                    follower_chart(&mode->follower)->length;
  forecast->mode = mode;
  forecast->has_guide = announcing_has_guide(mode);
  forecast->segue = is_played && ends_soon ? active_clip_segue(mode) : (TempoMap){0};
  forecast->segue_w = forecast->segue.clip ? active_clip_segue_w(mode) : 0;
  forecast->has_recording =
      (is_played && recording_of(&mode->tempo_map)) || recording_of(&forecast->segue);
  if (!forecast->has_recording || !mode->pulse.running) return;
  forecast->heard_s = now_s + mode->settings->lead_ms / 1000.0;
  forecast->pulse =
      pulse_foreseen(&mode->pulse, even_ramp_of(mode), forecast->heard_s + FORESEEN_S);
}

static Playhead playhead_at(const TempoMap* map, double beats, double w) {
  if (!recording_of(map)) return (Playhead){0};
  const double at_s = tempo_map_seconds(map, beats);
  return (Playhead){recording_of(map), at_s,
                    (tempo_map_seconds(map, beats + w * STEP_S) - at_s) / STEP_S, map->clip->gain};
}

Playhead playhead_forecast_at(const PlayheadForecast* forecast, Bus bus, double ahead_s) {
  const BeatMode* mode = forecast->mode;
  const Chart* chart = follower_chart(&mode->follower);
  const TempoMap* map = &mode->tempo_map;
  if (!forecast->has_recording || !mode->pulse.running) return (Playhead){0};
  const double heard_s = forecast->heard_s + ahead_s;
  const double position = pulse_position_at(&forecast->pulse, heard_s);
  const ChartBar bar = chart_bar_at(chart, position);
  if (forecast->segue.clip && route_is_over(chart, bar)) {
    const double since_s = heard_s - pulse_time_of(&forecast->pulse, beats_of(bar.first));
    const double beats = tempo_map_opening(&forecast->segue) + since_s * forecast->segue_w;
    return playhead_at(&forecast->segue, beats, forecast->segue_w);
  }
  double beats = chart_clip_beats(chart, bar, position);
  if (bus == BUS_EARS && forecast->has_guide) {
    beats += guide_shift(chart, bar, mode->written.length);
  } else if (beats < -map->pickup_beats || route_is_before_start(chart, bar)) {
    return (Playhead){0};
  }
  const double step = pulse_position_at(&forecast->pulse, heard_s + STEP_S) - position;
  return playhead_at(map, beats, step / STEP_S);
}
