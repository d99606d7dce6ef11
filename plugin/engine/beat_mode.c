#include "engine/beat_mode.h"

#include "engine/active_clip.h"
#include "engine/announcing.h"
#include "play/shadow.h"
#include "song/coast.h"
#include "song/commands.h"
#include "song/hearing.h"
#include "song/navigation.h"

// Of things due at one moment, the earlier in this list comes first.
typedef enum {
  TASK_STROKE_STAGE,
  TASK_STROKE,
  TASK_PART,
  TASK_SONG,
  TASK_TICK,
  TASK_TIGHT_TICK,
  TASK_CLOCK,
  TASK_TIMECODE,
  TASK_BACKING,
  TASK_CLICK,
  TASK_PLAYER,
  TASK_VISUALS,
  TASKS
} Task;

static double lead_s(const BeatMode* mode) { return mode->settings->lead_ms / 1000.0; }

void beat_mode_init(BeatMode* mode, MidiOut* out, CueSink cues, ClickSink clicks, VoiceSink voice,
                    const Settings* settings) {
  mode->midi_out = out;
  mode->cues = cues;
  mode->clicks = clicks;
  mode->voice = voice;
  mode->settings = settings;
  mode->scheduler.part = mode->visuals.scheduler.part = &mode->part;
  stroke_builder_init(&mode->strokes);
  clock_init(&mode->clock);
  clip_slots_init(&mode->clips);
  follower_init(&mode->follower, &(FollowSettings){.style = settings->style});
}

static void restart_player(BeatMode* mode, double now_s) {
  midi_out_release(mode->midi_out, OWNER_PLAYER);
  mode->click.count = 0;
  if (mode->pulse.running) hit_scheduler_start(&mode->scheduler, &mode->tight_pulse, now_s);
}

static void start_pulse(BeatMode* mode, double now_s) {
  // However long the lead, the downbeat that follows a count-in or "beat one" is played.
  const Ramp ramp = follower_ramp(&mode->follower);
  const double downbeat_s = ramp.time_s - ramp.phi / ramp.w - 1e-6;
  const double heard_s = now_s + fmax(lead_s(mode), 0);
  const bool owed =
      follower_was_counted(&mode->follower) &&
      downbeat_s > now_s + fmin(lead_s(mode), 0) - follower_hearing_s(&mode->follower);
  pulse_start(&mode->pulse, ramp, owed ? fmin(heard_s, downbeat_s) : heard_s);
  mode->tight_pulse = mode->pulse;
  const double last_beat = ceil(beats_of(mode->pulse.next)) - 1;
  mode->smoothing = smoothing_make(pulse_time_of(&mode->pulse, last_beat));
  part_follower_start(&mode->part, &mode->tight_pulse, &mode->follower);
  restart_player(mode, now_s);
  announcing_start(mode);
  if (mode->starts == follower_starts(&mode->follower)) return;
  mode->starts = follower_starts(&mode->follower);
  backing_prepare(&mode->backing, now_s);
  active_clip_announce(mode);
}

static void stop_pulse(BeatMode* mode, double now_s) {
  mode->pulse.running = mode->tight_pulse.running = false;
  backing_rest(&mode->backing, mode->midi_out);
  restart_player(mode, now_s);
  clock_rest(&mode->clock, mode->midi_out);
  midi_timecode_rest(&mode->announced.timecode);
  if (mode->settings->practice_percent && !follower_has_pulse(&mode->follower)) {
    follower_start_at(&mode->follower, mode->practised_bar);
  }
  if (mode->purpose == PURPOSE_PERFORM) return;
  mode->clips.played_out = false;
  if (follower_song_state(&mode->follower) != SONG_ENDED) return;
  mode->purpose = PURPOSE_PERFORM;
  active_clip_configure(mode, now_s);
}

// A song that has only just been counted has not been started here yet.
static bool is_between_songs(const BeatMode* mode) {
  const Follower* follower = &mode->follower;
  const bool goes_on = follower_has_pulse(follower) && mode->starts == follower_starts(follower);
  return !goes_on && follower_song_state(follower) != SONG_BREAK;
}

// A song keeps its place through a break, unless another has been asked for.
static void await_song(BeatMode* mode, double now_s) {
  Follower* follower = &mode->follower;
  if (mode->clips.awaited != NO_SONG) follower_end_break(follower);
  if (is_between_songs(mode)) {
    mode->songs_over += mode->is_under_way;
    mode->is_under_way = false;
    clip_slots_move_on(&mode->clips);
    follower_rewind(follower);
  }
  if (follower_state(&mode->follower, now_s) == STATE_COUNTING) {
    backing_prepare(&mode->backing, now_s);
  }
}

// Nobody expects a song to start long after they have pressed.
static void go(BeatMode* mode, double now_s) {
  const bool is_late = now_s > mode->go_until_s;
  mode->go_until_s = 0;
  if (!is_late) follower_go(&mode->follower, now_s);
  if (follower_has_pulse(&mode->follower)) return;
  refusals_add(&mode->refusals, is_late ? REFUSED_NOT_LOADED : REFUSED_NOT_ARMED);
}

void beat_mode_sync(BeatMode* mode, double now_s) {
  Follower* follower = &mode->follower;
  if (mode->pulse.running &&
      (!follower_has_pulse(follower) || mode->starts != follower_starts(follower))) {
    stop_pulse(mode, now_s);
  }
  if (!mode->pulse.running) await_song(mode, now_s);
  if (active_clip_update(mode, false, now_s)) announcing_load(mode);
  if (is_between_songs(mode)) active_clip_recount(mode, now_s);
  if (!mode->pulse.running) active_clip_mark_tempo(mode, 0, now_s);
  if (mode->go_until_s > 0 && !clip_slots_is_loading(&mode->clips)) go(mode, now_s);
  if (mode->visuals.active && !(mode->pulse.running && mode->settings->osc)) {
    visuals_stop(&mode->visuals, mode->cues);
  }
  if (follower_has_pulse(follower) && !mode->pulse.running) start_pulse(mode, now_s);
  if (mode->pulse.running && mode->settings->osc && !mode->visuals.active) {
    visuals_start(&mode->visuals, &mode->tight_pulse, follower_chart(&mode->follower), now_s);
  }
}

void beat_mode_configure(BeatMode* mode, float host_bpm, double now_s) {
  const Settings* settings = mode->settings;
  const Applied old = mode->applied;
  mode->applied = (Applied){settings->lead_ms, settings->player, settings->osc_profile};
  mode->host_bpm = host_bpm;
  active_clip_configure(mode, now_s);
  mode->scheduler.lead_s = lead_s(mode);
  mode->scheduler.through_breaks = settings->player == PLAYER_BASS;
  mode->scheduler.sureness = mode->visuals.scheduler.sureness = settings->sureness;
  mode->visuals.scheduler.lead_s = settings->osc_lead_ms / 1000.0;
  // Ticks go out as planned, and the pulse then bends to the new lead like to any other error.
  const double shift_s = (settings->lead_ms - old.lead_ms) / 1000.0;
  pulse_shift(&mode->pulse, shift_s);
  pulse_shift(&mode->tight_pulse, shift_s);
  if (old.player != settings->player) restart_player(mode, now_s);
  ClockSettings clock = settings->clock;
  clock.on = settings_send_clock(settings);
  clock_configure(&mode->clock, mode->midi_out, clock);
  if (old.osc_profile != settings->osc_profile) visuals_resync(&mode->visuals);
  beat_mode_sync(mode, now_s);
}

void beat_mode_reset(BeatMode* mode, double now_s) {
  stroke_builder_init(&mode->strokes);
  follower_forget(&mode->follower);
  mode->keyboard = (Keyboard){0};
  mode->go_until_s = 0;
  mode->clips.played_out = false;
  beat_mode_sync(mode, now_s);
}

// With no backing and no form, there is nothing to get wrong by joining in.
void beat_mode_interrupt(BeatMode* mode, Ramp place, double now_s) {
  const Chart* chart = follower_chart(&mode->follower);
  if (!chart->length || follower_has_pulse(&mode->follower)) return;
  const ChartBar bar = chart_bar_at(chart, ramp_at(place, now_s));
  follower_interrupt(&mode->follower, route_is_near_end(chart, bar) ? (Ramp){0} : place, now_s);
}

// The follower's bars must be the form's, for it to be told the place.
Ramp beat_mode_place(const BeatMode* mode, double now_s) {
  const Follower* follower = &mode->follower;
  const Chart* chart = follower_chart(follower);
  const double position = ramp_at(follower_ramp(follower), now_s);
  const ChartBar bar = chart_bar_at(chart, position);
  const bool is_sure = follower_state(follower, now_s) == STATE_FOLLOWING && !chart->repeat &&
                       !route_jump_lies_ahead(chart, bar) && mode->purpose == PURPOSE_PERFORM &&
                       !(chart->form && chart->form->meter_count > 1) && !mode->doublings;
  if (!is_sure) return (Ramp){0};
  return (Ramp){now_s, position + beats_of(bar.form_first - bar.first), follower_w(follower)};
}

void beat_mode_expect(BeatMode* mode, const Song* song) {
  mode->song = *song;
  mode->song_version++;
  follower_expect(&mode->follower, song);
}

static double player_due_s(const BeatMode* mode) {
  const Player player = (Player)mode->settings->player;
  const bool schedules_hits = player == PLAYER_SHADOW || player == PLAYER_BASS;
  return schedules_hits ? hit_scheduler_due_s(&mode->scheduler, &mode->tight_pulse) : INFINITY;
}

static Task next_task(const BeatMode* mode, double* due_s) {
  const bool running = mode->pulse.running;
  const double stage_s = follower_stage_due_s(&mode->follower);
  const double times[TASKS] = {
      [TASK_STROKE_STAGE] = stage_s,
      [TASK_STROKE] = stage_s < INFINITY
                          ? INFINITY
                          : stroke_builder_due_s(&mode->strokes) + mode->settings->patience_s,
      [TASK_PART] = stage_s < INFINITY
                        ? INFINITY
                        : part_follower_due_s(&mode->part, &mode->tight_pulse, &mode->follower),
      [TASK_SONG] = follower_due_s(&mode->follower),
      [TASK_TICK] = running ? mode->pulse.next_s - lead_s(mode) : INFINITY,
      [TASK_TIGHT_TICK] = running ? mode->tight_pulse.next_s - lead_s(mode) : INFINITY,
      [TASK_CLOCK] = clock_due_s(&mode->clock),
      [TASK_TIMECODE] =
          midi_timecode_heard_s(&mode->announced.timecode, &mode->pulse) - lead_s(mode),
      [TASK_BACKING] = backing_due_s(&mode->backing, &mode->pulse, lead_s(mode)),
      [TASK_CLICK] = click_heard_s(&mode->click, &mode->pulse) - lead_s(mode),
      [TASK_PLAYER] = running ? player_due_s(mode) : INFINITY,
      [TASK_VISUALS] = visuals_due_s(&mode->visuals, &mode->tight_pulse),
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

static void play_click(const BeatMode* mode, ClickKind kind, double now_s) {
  if (mode->settings->player == PLAYER_CLICK) {
    click_play(mode->midi_out, &mode->settings->notes, kind, now_s);
  }
  mode->clicks.sound(mode->clicks.context, kind);
}

// The drummer's own count needs no click.
static void play_beat(BeatMode* mode, int64_t tick, bool downbeat, double now_s) {
  Follower* follower = &mode->follower;
  if (tick < 0 && follower_song_state(follower) == SONG_COUNTING) return;
  if (downbeat && follower_summarise(follower, now_s, &mode->song)) mode->song_version++;
  const bool is_cue = tick < 0 && follower_song_state(follower) == SONG_LEADING &&
                      mode->purpose != PURPOSE_PLAY_ALONG;
  if (!is_cue && !active_clip_has_click(mode)) return;
  play_click(mode, downbeat ? CLICK_DOWNBEAT : CLICK_BEAT, now_s);
  click_plan(&mode->click, beats_of(tick), mode->settings->subdivision,
             follower_settings(follower)->style.compound, follower_groove(follower));
}

// The song that it runs into begins on the tick that would have come next.
static void end_song(BeatMode* mode, double now_s) {
  const Ramp segue = {mode->pulse.next_s, 0, active_clip_segue_w(mode)};
  follower_end(&mode->follower, now_s);
  mode->clips.played_out = true;
  beat_mode_sync(mode, now_s);
  if (segue.w > 0) follower_lead(&mode->follower, segue, now_s);
}

// A song with no end of its own has been played once it has had drums enough.
static void begin_bar(BeatMode* mode, ChartBar bar) {
  const Chart* chart = follower_chart(&mode->follower);
  const int section =
      form_section_at(chart->form, chart_bar_of(chart, bar.first > 0 ? bar.first : 0).form_bar);
  mode->practised_bar = section < 0 ? 0 : chart->form->sections[section].bar;
  mode->is_under_way |= bar.number >= FALSE_START_BARS;
  const SongInfo* info = &mode->clips.info;
  if (bar.number == FALSE_START_BARS &&
      (mode->doublings || mode->recount.song == info->number + 1)) {
    mode->recount = (Recount){info->list, info->count && mode->doublings ? info->number + 1 : 0,
                              mode->doublings};
  }
  mode->clips.played_out = route_has_end(chart) ? route_is_near_end(chart, bar)
                                                : follower_has_had_drums(&mode->follower);
}

// Returns whether the song has ended instead.
static bool tick(BeatMode* mode, double now_s) {
  const Chart* chart = follower_chart(&mode->follower);
  click_move(&mode->click, pulse_locate(&mode->pulse, even_ramp_of(mode)));
  const ChartBar bar = chart_bar_of(chart, mode->pulse.next);
  if (route_is_over(chart, bar) && !mode->clips.offered) {
    end_song(mode, now_s);
    return true;
  }
  active_clip_mark_tempo(mode, mode->pulse.next, mode->pulse.next_s);
  if (mode->pulse.next % TICKS_A_BEAT == 0) {
    smoothing_pass_beat(&mode->smoothing, follower_ramp(&mode->follower), mode->pulse.next_s);
  }
  const int64_t now = pulse_tick(&mode->pulse, even_ramp_of(mode));
  const int in_bar = (int)(now - bar.first);
  if (in_bar == 0) begin_bar(mode, bar);
  if (active_clip_update(mode, in_bar == 0, now_s)) announcing_load(mode);
  clock_tick(&mode->clock, mode->midi_out, &mode->pulse, chart, now_s);
  backing_tick(&mode->backing, mode->midi_out, chart, mode->tempo_map.beat_quarters, now, now_s);
  announcing_tick(mode, now, now_s);
  if (in_bar % TICKS_A_BEAT == 0) play_beat(mode, now, in_bar == 0, now_s);
  return false;
}

static void tick_tightly(BeatMode* mode) {
  const Ramp belief = follower_ramp(&mode->follower);
  const int64_t beats = pulse_locate(&mode->tight_pulse, belief);
  pulse_tick(&mode->tight_pulse, belief);
  if (!beats) return;
  part_follower_move(&mode->part, beats);
  hit_scheduler_move(&mode->scheduler, beats);
  visuals_move(&mode->visuals, beats, follower_chart(&mode->follower));
}

// Such a click is for hearing where the drummer is taken to be, and nothing has to keep time to it.
static bool is_only_a_click(const Settings* settings) {
  return settings->player == PLAYER_CLICK && !settings_send_clock(settings) &&
         !outputs_have_ears((Outputs)settings->outputs);
}

static void run_stroke_stage(BeatMode* mode, double now_s) {
  Follower* follower = &mode->follower;
  const Ramp before = follower_ramp(follower);
  follower_run_stage(follower);
  const Ramp after = follower_ramp(follower);
  if (!mode->pulse.running || after.time_s == before.time_s || is_only_a_click(mode->settings)) {
    return;
  }
  const Trust trust = {follower_settings(follower)->style.tightness,
                       follower_confidence(follower, now_s), follower_report(follower).is_in_fill};
  smoothing_hear(&mode->smoothing, before, after, trust);
}

// A song that was ended early has been played, as a loop has. One that does not follow could not
// take the drummer up again.
static void hear_part(BeatMode* mode, double now_s) {
  Follower* follower = &mode->follower;
  if (!part_follower_step(&mode->part, &mode->tight_pulse, follower)) {
    mode->clips.played_out |= part_follower_has_had_drums(&mode->part, follower);
    follower_miss_drums(follower, now_s);
    if (follower_settings(follower)->own_tempo) follower_end_break(follower);
  }
}

static void play_bass(BeatMode* mode, Expected kick, double now_s) {
  const double early = 0.1;  // beats: a pushed downbeat still belongs to its own bar
  const double position = pulse_position_at(&mode->tight_pulse, kick.heard_s) + early;
  const double bar_phase = chart_bar_phase(follower_chart(&mode->follower), position);
  const Chord chord = keyboard_chord(&mode->keyboard, now_s);
  const int note = bass_choose(&mode->bass, chord, mode->settings->root, bar_phase);
  bass_play(mode->midi_out, &mode->settings->notes, note, kick, now_s);
}

static void step_player(BeatMode* mode, double now_s) {
  const Player player = (Player)mode->settings->player;
  Expected hit;
  if (!hit_scheduler_step(&mode->scheduler, &mode->tight_pulse, &mode->follower, now_s, &hit)) {
    return;
  }
  if (player == PLAYER_SHADOW) shadow_play(mode->midi_out, &mode->settings->notes, hit, now_s);
  if (player == PLAYER_BASS && hit.drum == DRUM_KICK) play_bass(mode, hit, now_s);
}

bool beat_mode_step(BeatMode* mode, double now_s) {
  bool ended = false;
  double due_s = 0;
  switch (next_task(mode, &due_s)) {
    case TASK_STROKE_STAGE:
      run_stroke_stage(mode, now_s);
      break;
    case TASK_STROKE: {
      const Stroke stroke = stroke_builder_take(&mode->strokes);
      if (mode->pulse.running) part_follower_hear(&mode->part, &stroke);
      follower_hear(&mode->follower, &stroke, now_s);
      break;
    }
    case TASK_PART:
      hear_part(mode, now_s);
      break;
    case TASK_SONG:
      follower_step(&mode->follower, now_s);
      break;
    case TASK_TICK:
      ended = tick(mode, now_s);
      break;
    case TASK_TIGHT_TICK:
      tick_tightly(mode);
      break;
    case TASK_CLOCK:
      clock_step(&mode->clock, mode->midi_out, follower_chart(&mode->follower), now_s);
      break;
    case TASK_TIMECODE:
      midi_timecode_step(&mode->announced.timecode, mode->midi_out);
      break;
    case TASK_BACKING:
      backing_step(&mode->backing, mode->midi_out, now_s);
      break;
    case TASK_CLICK:
      click_step(&mode->click);
      play_click(mode, CLICK_BETWEEN, now_s);
      break;
    case TASK_PLAYER:
      step_player(mode, now_s);
      break;
    default:
      visuals_step(&mode->visuals, &mode->tight_pulse, &mode->follower, mode->cues, now_s);
  }
  beat_mode_sync(mode, now_s);
  return ended;
}
