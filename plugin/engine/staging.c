#include "engine/staging.h"

#include "song/meter.h"

static const double FORESEEN_S = 0.08;  // beyond that, the pulse is taken to run straight
static const double STEP_S = 0.01;      // over which a speed is measured

// A clip by itself is only for the backing player. A set list gives any player its songs' meters.
static const Clip* clip_for(const Clip* clip, const Settings* settings) {
  return clip && (settings->player == PLAYER_BACKING || clip->billing.count) ? clip : NULL;
}

static Terms terms_of(const BeatMode* mode) {
  return mode->extent.clip ? mode->extent.clip->terms : NO_TERMS;
}

static FollowSettings follow_settings(const BeatMode* mode) {
  const Settings* settings = mode->settings;
  const Chart* chart = &mode->follower.chart;
  const Terms terms = terms_of(mode);
  const int count_beats = terms.count_beats >= 0 ? terms.count_beats : settings->count_beats;
  const ChartBar first = {.ticks = (int)chart_form_tick(chart, 1)};
  const float host_bpm = settings->host_tempo ? mode->host_bpm : 0;
  return (FollowSettings){
      .style = {.beats_per_bar = meter_beats(first),
                .compound = settings->style.compound || chart->beat.dotted,
                .bpm_min = fminf(settings->style.bpm_min, settings->style.bpm_max),
                .bpm_max = fmaxf(settings->style.bpm_min, settings->style.bpm_max),
                .tightness = settings->style.tightness},
      .coast_bars = settings->coast_bars,
      .count_beats = count_beats > 1 ? count_beats : 0,
      .start = (StartRule)settings->start,
      .anchor = terms.anchor >= 0 ? terms.anchor : settings->anchor,
      .hold = settings->hold,
      .freeze = settings->freeze,
      .hint_bpm = mode->extent.bpm > 0 ? (float)mode->extent.bpm : host_bpm,
      .lead_s = fmax(settings->lead_ms / 1000.0, 0),
      .patience_s = settings->patience_s};
}

ChartBar staging_bar(const BeatMode* mode) {
  const Pulse* pulse = &mode->pulse;
  const bool in_song = pulse->running || mode->follower.state == SONG_BREAK;
  return chart_bar_of(&mode->follower.chart, in_song ? pulse->next - (pulse->given > 0) : 0);
}

// The bars so far keep their numbers, and the present one its downbeat.
static void draw_chart(BeatMode* mode, const Clip* clip, bool from_top) {
  Chart* chart = &mode->follower.chart;
  Chart drawn = chart_make(clip ? &clip->form : NULL, &mode->settings->style);
  mode->extent = extent_of(clip, drawn.beat, mode->settings->recording);
  drawn.length = extent_bars(&mode->extent, &drawn);
  const bool metered = drawn.form && drawn.form->meter_count;
  if (!from_top && drawn.length == chart->length && drawn.beat.grains == chart->beat.grains &&
      (metered || drawn.beats_per_bar == chart->beats_per_bar)) {
    return;
  }
  ChartBar bar = staging_bar(mode);
  if (bar.number < 0 || !mode->pulse.running) bar = (ChartBar){0};
  drawn.loop = chart->loop;
  drawn.repeat = chart->repeat;
  route_begin(&drawn, bar, from_top ? 0 : bar.form_bar);
  *chart = drawn;
}

static void apply_terms(BeatMode* mode, double now_s) {
  const Settings* settings = mode->settings;
  const Terms terms = terms_of(mode);
  const Clip* played = settings->player == PLAYER_BACKING ? mode->extent.clip : NULL;
  route_set_loops(&mode->follower.chart, staging_bar(mode),
                  terms.loop >= 0 ? terms.loop : settings->loop, settings->repeat);
  const FollowSettings follow = follow_settings(mode);
  follower_configure(&mode->follower, &follow, now_s);
  meter_keep(&mode->follower, now_s);
  if (played != mode->backing.clip) backing_load(&mode->backing, mode->ledger, played);
  backing_mute(&mode->backing, mode->ledger, (uint16_t)(terms.mutes | settings->mutes));
}

void staging_configure(BeatMode* mode, double now_s) {
  draw_chart(mode, mode->extent.clip, false);
  apply_terms(mode, now_s);
}

void staging_keep(BeatMode* mode, bool at_downbeat, double now_s) {
  Deck* deck = &mode->deck;
  if (!deck->offered && clip_for(deck->clip, mode->settings) == mode->extent.clip) return;
  const bool silenced = deck->offered && !deck->coming;
  const bool under_way = mode->pulse.running && mode->pulse.given && mode->pulse.next > 0;
  if (under_way && !at_downbeat && !silenced) return;
  const bool another = deck->offered;
  deck_turn(deck);
  draw_chart(mode, clip_for(deck->clip, mode->settings), true);
  apply_terms(mode, now_s);
  if (another) staging_announce(mode);
}

void staging_jump(BeatMode* mode, Jump jump) {
  if (mode->pulse.running) route_jump(&mode->follower.chart, staging_bar(mode), jump);
}

// Two clicks would flam.
bool staging_has_click(const BeatMode* mode) {
  const int click = terms_of(mode).click;
  return click >= 0 ? click : !(mode->backing.clip && mode->backing.clip->has_own_click);
}

void staging_announce(const BeatMode* mode) {
  const Clip* clip = mode->deck.clip;
  if (!mode->settings->osc || !clip || !clip->billing.count) return;
  cue_announce(mode->cues, CUE_SONG, clip->billing.number + 1, clip->billing.name);
}

static bool has_sound(const BeatMode* mode) {
  const Clip* clip = mode->backing.clip;
  return mode->pulse.running && clip && clip->recording && mode->extent.bpm > 0;
}

// The pulse bends most just before a beat, so a straight line would miss the beat.
void staging_foresee(const BeatMode* mode, double now_s, Foresight* foresight) {
  foresight->mode = mode;
  foresight->buses = recording_buses(mode->backing.clip ? mode->backing.clip->recording : NULL);
  if (!has_sound(mode)) return;
  const Ramp belief = follower_ramp(&mode->follower);
  foresight->heard_s = now_s + mode->settings->lead_ms / 1000.0;
  foresight->pulse = pulse_foreseen(&mode->pulse, belief, foresight->heard_s + FORESEEN_S);
}

Playhead staging_playhead(const Foresight* foresight, double ahead_s) {
  const BeatMode* mode = foresight->mode;
  const Extent* extent = &mode->extent;
  if (!has_sound(mode)) return (Playhead){0};
  const double heard_s = foresight->heard_s + ahead_s;
  const double position = pulse_position_at(&foresight->pulse, heard_s);
  const double step = pulse_position_at(&foresight->pulse, heard_s + STEP_S) - position;
  const ChartBar bar = chart_bar_at(&mode->follower.chart, position);
  const double beats = position + beats_of(bar.form_first - bar.first);
  if (beats * extent->beat_quarters < -extent->clip->pickup_quarters) return (Playhead){0};
  const double at_s = extent_seconds(extent, beats);
  return (Playhead){extent->clip->recording, at_s,
                    (extent_seconds(extent, beats + step) - at_s) / STEP_S};
}
