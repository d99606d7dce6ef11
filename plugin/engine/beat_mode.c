#include "engine/beat_mode.h"

#include "play/shadow.h"
#include "song/hearing.h"

// Of things due at one moment, the earlier in this list comes first.
typedef enum {
  TASK_STROKE,
  TASK_SONG,
  TASK_TICK,
  TASK_CLOCK,
  TASK_PLAYER,
  TASK_VISUALS,
  TASKS
} Task;

static double lead_s(const BeatMode* mode) { return mode->settings.lead_ms / 1000.0; }
static int bar_beats(const BeatMode* mode) { return mode->settings.style.beats_per_bar; }

static FollowSettings follow_settings(const Settings* settings, float hint_bpm) {
  Style style = settings->style;
  style.bpm_min = fminf(settings->style.bpm_min, settings->style.bpm_max);
  style.bpm_max = fmaxf(settings->style.bpm_min, settings->style.bpm_max);
  return (FollowSettings){.style = style,
                          .coast_bars = settings->coast_bars,
                          .count_beats = settings->count_beats > 1 ? settings->count_beats : 0,
                          .start = (StartRule)settings->start,
                          .anchor = settings->anchor,
                          .hold = settings->hold,
                          .freeze = settings->freeze,
                          .hint_bpm = settings->host_tempo ? hint_bpm : 0,
                          .lead_s = fmax(settings->lead_ms / 1000.0, 0)};
}

void beat_mode_init(BeatMode* mode, Ledger* ledger, CueSink cues, const Settings* settings) {
  const FollowSettings follow = follow_settings(settings, 0);
  mode->ledger = ledger;
  mode->cues = cues;
  mode->settings = *settings;
  gatherer_init(&mode->gatherer);
  clock_init(&mode->clock);
  follower_init(&mode->follower, &follow);
}

static void restart_player(BeatMode* mode, double now_s) {
  ledger_release(mode->ledger, OWNER_PLAYER);
  mode->click.count = 0;
  if (mode->pulse.running) anticipator_start(&mode->anticipator, &mode->pulse, now_s);
}

static void start_pulse(BeatMode* mode, double now_s) {
  // However long the lead, the downbeat that follows a count-in or "beat one" is played.
  const Ramp ramp = follower_ramp(&mode->follower);
  const double downbeat_s = ramp.time_s - ramp.phi / ramp.w - 1e-6;
  const double heard_s = now_s + fmax(lead_s(mode), 0);
  const bool owed =
      mode->follower.belief.word >= WORD_COUNTED && downbeat_s > now_s - STROKE_SPAN_S;
  pulse_start(&mode->pulse, ramp, owed ? fmin(heard_s, downbeat_s) : heard_s);
  if (mode->starts != mode->follower.starts) backing_rewind(&mode->backing);
  mode->starts = mode->follower.starts;
  restart_player(mode, now_s);
}

static void stop_pulse(BeatMode* mode, double now_s) {
  mode->pulse.running = false;
  backing_hush(&mode->backing);
  restart_player(mode, now_s);
  clock_rest(&mode->clock, mode->ledger);
}

void beat_mode_follow_suit(BeatMode* mode, double now_s) {
  const bool wanted = follower_has_pulse(&mode->follower);
  if (mode->pulse.running && (!wanted || mode->starts != mode->follower.starts)) {
    stop_pulse(mode, now_s);
  }
  if (mode->visuals.active && !(mode->pulse.running && mode->settings.osc)) {
    visuals_stop(&mode->visuals, mode->cues);
  }
  if (wanted && !mode->pulse.running) start_pulse(mode, now_s);
  if (mode->pulse.running && mode->settings.osc && !mode->visuals.active) {
    visuals_start(&mode->visuals, &mode->pulse, now_s);
  }
}

void beat_mode_configure(BeatMode* mode, const Settings* settings, float hint_bpm, double now_s) {
  const Settings old = mode->settings;
  const FollowSettings follow = follow_settings(settings, hint_bpm);
  mode->settings = *settings;
  follower_configure(&mode->follower, &follow, now_s);
  mode->anticipator.lead_s = lead_s(mode);
  mode->anticipator.through_breaks = settings->player == PLAYER_BASS;
  mode->anticipator.sureness = mode->visuals.anticipator.sureness = settings->sureness;
  mode->visuals.anticipator.lead_s = settings->osc_lead_ms / 1000.0;
  // Ticks go out as planned, and the pulse then bends to the new lead like to any other error.
  pulse_shift(&mode->pulse, (settings->lead_ms - old.lead_ms) / 1000.0);
  if (old.player != settings->player || old.style.beats_per_bar != bar_beats(mode)) {
    backing_cue(&mode->backing);
    restart_player(mode, now_s);
  }
  ClockSettings clock = settings->clock;
  clock.on = settings_send_clock(settings);
  clock_configure(&mode->clock, mode->ledger, clock);
  if (old.osc_profile != settings->osc_profile) visuals_resync(&mode->visuals);
  beat_mode_follow_suit(mode, now_s);
}

void beat_mode_reset(BeatMode* mode, double now_s) {
  gatherer_init(&mode->gatherer);
  follower_forget(&mode->follower);
  mode->keyboard = (Keyboard){0};
  beat_mode_follow_suit(mode, now_s);
}

static double player_due_s(const BeatMode* mode) {
  switch (mode->settings.player) {
    case PLAYER_CLICK:
      return click_heard_s(&mode->click, &mode->pulse) - lead_s(mode);
    case PLAYER_SHADOW:
    case PLAYER_BASS:
      return anticipator_due_s(&mode->anticipator, &mode->pulse);
    case PLAYER_BACKING:
      return backing_heard_s(&mode->backing, &mode->pulse) - lead_s(mode);
    default:
      return INFINITY;
  }
}

static Task next_task(const BeatMode* mode, double* due_s) {
  const bool running = mode->pulse.running;
  const double times[TASKS] = {
      [TASK_STROKE] = gatherer_due_s(&mode->gatherer),
      [TASK_SONG] = follower_due_s(&mode->follower),
      [TASK_TICK] = running ? mode->pulse.next_s - lead_s(mode) : INFINITY,
      [TASK_CLOCK] = clock_due_s(&mode->clock),
      [TASK_PLAYER] = running ? player_due_s(mode) : INFINITY,
      [TASK_VISUALS] = visuals_due_s(&mode->visuals, &mode->pulse),
  };
  Task first = 0;
  for (Task task = 1; task < TASKS; task++) first = times[task] < times[first] ? task : first;
  *due_s = times[first];
  return first;
}

double beat_mode_due_s(const BeatMode* mode) {
  double due_s = INFINITY;
  next_task(mode, &due_s);
  return due_s;
}

static void remember_song(BeatMode* mode, double now_s) {
  Follower* follower = &mode->follower;
  if (follower_state(follower, now_s) != STATE_FOLLOWING) return;
  if (follower->groove.count <= bar_beats(mode)) return;
  // Once another song has been played, the recalled one is no longer the one to expect.
  if (!tempi_agree(follower->belief.ramp.w, follower->known.bpm / 60)) follower->known.bpm = 0;
  mode->song.bpm = (float)(60 * follower->belief.ramp.w);
  groove_summarise(&follower->groove, bar_beats(mode), &mode->song.bar);
  mode->song_version++;
}

static void move_players(BeatMode* mode, int64_t beats) {
  if (!beats) return;
  if (mode->settings.player == PLAYER_BACKING) ledger_release(mode->ledger, OWNER_PLAYER);
  backing_hush(&mode->backing);
  click_move(&mode->click, beats);
  anticipator_move(&mode->anticipator, beats);
  visuals_move(&mode->visuals, beats, follower_chart(&mode->follower));
}

static void tick(BeatMode* mode, double now_s) {
  const Settings* settings = &mode->settings;
  const Chart chart = follower_chart(&mode->follower);
  const Ramp belief = follower_ramp(&mode->follower);
  move_players(mode, pulse_locate(&mode->pulse, belief));
  const SongTime now = pulse_tick(&mode->pulse, belief);
  clock_tick(&mode->clock, mode->ledger, &mode->pulse, chart, now_s);
  if (settings->player == PLAYER_BACKING) {
    backing_tick(&mode->backing, mode->ledger, now, &settings->style, settings->loop);
  }
  if (now.tick != 0 || (now.beat < 0 && mode->follower.state == SONG_COUNTING)) return;

  const bool downbeat = chart_beat_in_bar(chart, now.beat) == 0;
  if (downbeat) remember_song(mode, now_s);
  if (settings->player == PLAYER_CLICK) {
    click_beat(mode->ledger, &settings->notes, downbeat, now_s);
    click_plan(&mode->click, now.beat, settings->subdivision, settings->style.compound,
               &mode->follower.groove);
  }
}

static void play_bass(BeatMode* mode, Expected kick, double now_s) {
  const double early = 0.1;  // beats: a pushed downbeat still belongs to its own bar
  const double position = pulse_position_at(&mode->pulse, kick.heard_s) + early;
  const double bar_phase = chart_bar_phase(follower_chart(&mode->follower), position);
  const Chord chord = keyboard_chord(&mode->keyboard, now_s);
  const int note = bass_choose(&mode->bass, chord, mode->settings.root, bar_phase);
  bass_play(mode->ledger, &mode->settings.notes, note, kick, now_s);
}

static void step_player(BeatMode* mode, double now_s) {
  const Player player = (Player)mode->settings.player;
  Expected hit;
  if (player == PLAYER_CLICK) {
    click_step(&mode->click, mode->ledger, &mode->settings.notes, now_s);
  } else if (player == PLAYER_BACKING) {
    backing_step(&mode->backing, mode->ledger);
  } else if (anticipator_step(&mode->anticipator, &mode->pulse, &mode->follower, now_s, &hit)) {
    if (player == PLAYER_SHADOW) shadow_play(mode->ledger, &mode->settings.notes, hit, now_s);
    if (player == PLAYER_BASS && hit.drum == DRUM_KICK) play_bass(mode, hit, now_s);
  }
}

void beat_mode_step(BeatMode* mode, double now_s) {
  double due_s = 0;
  switch (next_task(mode, &due_s)) {
    case TASK_STROKE: {
      const Stroke stroke = gatherer_take(&mode->gatherer);
      follower_hear(&mode->follower, &stroke);
      break;
    }
    case TASK_SONG:
      follower_step(&mode->follower);
      break;
    case TASK_TICK:
      tick(mode, now_s);
      break;
    case TASK_CLOCK:
      clock_step(&mode->clock, mode->ledger, follower_chart(&mode->follower), now_s);
      break;
    case TASK_PLAYER:
      step_player(mode, now_s);
      break;
    default:
      visuals_step(&mode->visuals, &mode->pulse, &mode->follower, mode->cues, now_s);
  }
  beat_mode_follow_suit(mode, now_s);
}

Status beat_mode_status(const BeatMode* mode, double now_s) {
  const Follower* follower = &mode->follower;
  Status status = {.state = (int)follower_state(follower, now_s),
                   .in_break = follower->state == SONG_BREAK,
                   .armed = follower->armed_s < INFINITY};
  if (!mode->pulse.running) return status;
  const double position = pulse_position_at(&mode->pulse, now_s);
  const double beat = floor(position);
  const ChartBar bar = chart_bar_at(follower_chart(follower), position);
  status.bpm = (float)(60 * follower->belief.ramp.w);
  status.song_bpm = (float)(60 * follower->anchor.song_w);
  status.confidence = follower_confidence(follower, now_s);
  status.bar = max_int((int)bar.number + 1, 0);
  status.beat = bar.number < -1 ? 0 : (int)((int64_t)beat - bar.first) + 1;
  status.phase = (float)(position - beat);
  status.elapsed_s = status.phase / (float)follower->belief.ramp.w;
  status.remaining_s = (1 - status.phase) / (float)follower->belief.ramp.w;
  status.error_ms = 1000 * follower->belief.push_s;
  return status;
}
