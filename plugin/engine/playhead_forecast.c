#include "engine/playhead_forecast.h"

#include "engine/active_clip.h"

static const double FORESEEN_S = 0.08;  // beyond that, the pulse is taken to run straight
static const double STEP_S = 0.01;      // over which a speed is measured

static const Recording* recording_of(const Extent* extent) {
  return extent->clip && extent->bpm > 0 ? extent->clip->recording : NULL;
}

// The pulse bends most just before a beat, so a straight line would miss the beat.
void foresight_take(Foresight* foresight, const BeatMode* mode, double now_s) {
  const bool is_played = mode->backing.clip != NULL;
  const bool ends_soon =
      mode->pulse.running && staging_bar(mode).form_bar + 1 >= mode->follower.chart.length;
  foresight->mode = mode;
  foresight->segue = is_played && ends_soon ? staging_segue(mode) : (Extent){0};
  foresight->segue_w = foresight->segue.clip ? staging_segue_w(mode) : 0;
  foresight->buses = recording_buses(is_played ? recording_of(&mode->extent) : NULL) |
                     recording_buses(recording_of(&foresight->segue));
  if (!foresight->buses || !mode->pulse.running) return;
  const Ramp belief = follower_ramp(&mode->follower);
  foresight->heard_s = now_s + mode->settings->lead_ms / 1000.0;
  foresight->pulse = pulse_foreseen(&mode->pulse, belief, foresight->heard_s + FORESEEN_S);
}

static Playhead playhead_at(const Extent* extent, double beats, double w) {
  if (!recording_of(extent)) return (Playhead){0};
  const double at_s = extent_seconds(extent, beats);
  return (Playhead){recording_of(extent), at_s,
                    (extent_seconds(extent, beats + w * STEP_S) - at_s) / STEP_S};
}

Playhead foresight_playhead(const Foresight* foresight, double ahead_s) {
  const BeatMode* mode = foresight->mode;
  const Chart* chart = &mode->follower.chart;
  const Extent* extent = &mode->extent;
  if (!foresight->buses || !mode->pulse.running) return (Playhead){0};
  const double heard_s = foresight->heard_s + ahead_s;
  const double position = pulse_position_at(&foresight->pulse, heard_s);
  const ChartBar bar = chart_bar_at(chart, position);
  if (foresight->segue.clip && route_is_over(chart, bar)) {
    const double since_s = heard_s - pulse_time_of(&foresight->pulse, beats_of(bar.first));
    return playhead_at(&foresight->segue, since_s * foresight->segue_w, foresight->segue_w);
  }
  const double beats = position + beats_of(bar.form_first - bar.first);
  const bool is_early = beats * extent->beat_quarters < -extent->clip->pickup_quarters;
  if (is_early || route_is_before_start(chart, bar)) return (Playhead){0};
  const double step = pulse_position_at(&foresight->pulse, heard_s + STEP_S) - position;
  return playhead_at(extent, beats, step / STEP_S);
}
