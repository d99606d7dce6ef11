#include "engine/engine.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "engine/beat_status.h"
#include "engine/commands.h"
#include "engine/controls.h"
#include "song/navigation.h"

static const double SETTLE_S = 0.1;       // a host sets a state's ports within this of the rest
static const double STALE_S = 0.02;       // a note that is later than this is better left out
static const double LONGEST_SKIP_S = 10;  // bounds the work. After a longer one, the song is over

static double mode_due_s(const Engine* engine) {
  return engine->settings.mode == MODE_BEAT ? beat_mode_due_s(&engine->beat)
                                            : interval_mode_due_s(&engine->interval);
}

static int64_t frame_of(const Engine* engine, double time_s) {
  const double frame = floor(time_s * engine->rate_hz + 0.5);
  return frame < 0x1p62 ? (int64_t)fmax(frame, (double)engine->frame) : INT64_MAX;
}

// Practice lasts until another song is chosen.
static void end_practice(Engine* engine) {
  if (engine->beat.clips.changes == engine->songs_chosen) return;
  engine->songs_chosen = engine->beat.clips.changes;
  if (!engine->settings.practice_percent) return;
  engine->settings.practice_percent = 0;
  follower_start_at(&engine->beat.follower, 0);
  beat_mode_configure(&engine->beat, engine->host_bpm, engine_now_s(engine));
}

// A Repeat is for one song, however that is left.
static void end_repeat(Engine* engine) {
  const unsigned songs_left = beat_mode_songs_left(&engine->beat);
  if (songs_left == engine->songs_left) return;
  engine->songs_left = songs_left;
  if (!engine->settings.repeat) return;
  engine->settings.repeat = false;
  beat_mode_configure(&engine->beat, engine->host_bpm, engine_now_s(engine));
}

void engine_plan(Engine* engine) {
  end_practice(engine);
  end_repeat(engine);
  engine->due_frame = frame_of(engine, fmin(midi_out_due_s(&engine->midi_out), mode_due_s(engine)));
}

void engine_apply_settings(Engine* engine) {
  beat_mode_configure(&engine->beat, engine->host_bpm, engine_now_s(engine));
  interval_mode_configure(&engine->interval, engine_now_s(engine));
  engine_plan(engine);
}

static double lateness_s(const Engine* engine) {
  return (double)(engine->resume_frame - engine->frame) / engine->rate_hz;
}

// Lost time looks to the players like a full buffer, which they know how to deal with.
static bool write_midi(void* context, const uint8_t* bytes, size_t size, int spare) {
  const Engine* engine = context;
  const bool timing =
      (is_clock_status(bytes[0]) && bytes[0] != MIDI_STOP) || is_timecode(bytes, size);
  if (timing && lateness_s(engine) > 0) return false;
  if (is_note_on(message_parse(bytes, size)) && lateness_s(engine) > STALE_S) return false;
  return engine->output.write_midi(engine->output.context, bytes, size, spare);
}

static bool send_cue(void* context, Cue cue) {
  const Engine* engine = context;
  const bool lasting = cue.kind == CUE_START || cue.kind == CUE_STOP || cue.name;
  if (!lasting && lateness_s(engine) > STALE_S) return false;
  engine->output.send_cue(engine->output.context, cue);
  return true;
}

static void sound_click(void* context, ClickKind kind) {
  const Engine* engine = context;
  if (engine->output.sound_click && lateness_s(engine) <= STALE_S) {
    engine->output.sound_click(engine->output.context, kind);
  }
}

static void say(void* context, Utterance utterance) {
  const Engine* engine = context;
  if (engine->output.say && lateness_s(engine) <= STALE_S) {
    engine->output.say(engine->output.context, utterance);
  }
}

// A click is taken for percussion too, since there is no knowing what sounds it.
static void note_played(void* context, Message note) {
  Engine* engine = context;
  const bool pitched =
      engine->settings.player == PLAYER_BASS || engine->settings.player == PLAYER_BACKING;
  if (!pitched || message_channel(note) == MIDI_DRUM_CHANNEL) {
    echo_expect(&engine->mic.echo, engine_now_s(engine));
  }
  if (engine->output.note_played) engine->output.note_played(engine->output.context, note);
  if (engine->settings.mode == MODE_INTERVAL) {
    sound_click(engine, note.data1 == engine->settings.notes.note ? CLICK_DOWNBEAT : CLICK_BEAT);
  }
}

static void forget_hits(Engine* engine) {
  filter_init(&engine->filter);
  filter_init(&engine->mic.filter);
  echo_init(&engine->mic.echo);
  for (Drum drum = 0; drum < DRUMS; drum++) engine->mic.triggered_s[drum] = -INFINITY;
}

Engine* engine_new(double rate_hz, EngineOutput output) {
  Engine* engine = memory_resident(sizeof *engine);
  if (!engine) return NULL;
  const CueSink cues = {send_cue, engine};
  engine->rate_hz = rate_hz;
  engine->output = output;
  engine->controls = engine->settings = settings_default();
  presses_init(&engine->presses);
  engine->mic.level.peak_db = CONTROLS[control_find("mic_db")].min;
  forget_hits(engine);
  midi_out_init(&engine->midi_out, write_midi, note_played, engine);
  beat_mode_init(&engine->beat, &engine->midi_out, cues, (ClickSink){sound_click, engine},
                 (VoiceSink){say, engine}, &engine->settings);
  interval_mode_init(&engine->interval, &engine->midi_out, cues, &engine->settings);
  engine_apply_settings(engine);
  return engine;
}

void engine_free(Engine* engine) {
  if (!engine) return;
  clip_slots_free(&engine->beat.clips);
  free(engine);
}

void engine_begin_block(Engine* engine) { midi_out_flush(&engine->midi_out); }

void engine_derive_settings(Engine* engine) {
  const bool listening =
      engine->mic.level.state != MIC_SILENT && engine->settings.source != SOURCE_MIDI;
  const Latency latency = engine->latency;
  engine->settings.lead_ms = engine->controls.lead_ms + latency.input_ms + latency.output_ms;
  engine->settings.osc_lead_ms = engine->controls.osc_lead_ms + latency.input_ms;
  engine->settings.patience_s = listening ? ATTACK_DELAY_S : 0;
  engine_apply_settings(engine);
}

// In either mode, and with its notes.
static void end_song(Engine* engine) {
  beat_mode_reset(&engine->beat, engine_now_s(engine));
  interval_mode_reset(&engine->interval);
  midi_out_release(&engine->midi_out, OWNER_PLAYER);
}

void engine_command(Engine* engine, Role role) {
  Settings* settings = &engine->settings;
  if (settings->mode == MODE_BEAT) {
    command_run(&engine->beat, settings, role, engine_now_s(engine));
    engine_apply_settings(engine);
  } else if (role == ROLE_TAP) {
    interval_mode_hear(&engine->interval, (uint8_t)settings->notes.note, engine_now_s(engine));
  } else if (role == ROLE_STOP) {
    end_song(engine);
  }
}

void engine_press(Engine* engine, Role role, bool on) {
  if (role == ROLE_HOLD) engine->settings.hold = on;
  if (role == ROLE_REPEAT) engine->settings.repeat = on;
  if (on && engine->settings.enabled) engine_command(engine, role);
  engine_apply_settings(engine);
}

void engine_reset(Engine* engine) {
  end_song(engine);
  beat_mode_expect(&engine->beat, &(Song){0});
  engine_plan(engine);
}

static void run_triggers(Engine* engine, const Settings* old, const Settings* new) {
  if (new->reset && !old->reset) engine_reset(engine);
  if (new->practice_percent != old->practice_percent) {
    engine_practise(engine, (Practice){new->practice_percent, -1, engine->beat.clips.alone});
  }
  if (new->learn != old->learn) engine->learning = (Role) new->learn;
  for (Role role = 0; new->enabled&& role < ROLES; role++) {
    if (new->pressed[role] && !old->pressed[role]) engine_command(engine, role);
  }
}

void engine_configure(Engine* engine, const Settings* controls) {
  const Settings old = engine->controls;
  if (controls->mode != old.mode || controls->enabled != old.enabled) end_song(engine);
  if (settings_pass_input(&old) && !settings_pass_input(controls)) {
    midi_out_release(&engine->midi_out, OWNER_THRU);
  }

  // Of a port and a footswitch, the last to move has its way.
  const bool hold = controls->hold != old.hold ? controls->hold : engine->settings.hold;
  const bool gate = controls->gate != old.gate ? controls->gate : engine->settings.gate;
  const bool repeat = controls->repeat != old.repeat ? controls->repeat : engine->settings.repeat;
  const int practice = engine->settings.practice_percent;
  engine->controls = engine->settings = *controls;
  engine->settings.practice_percent = practice;
  engine->settings.repeat = repeat;
  engine->settings.hold = hold;
  engine->settings.gate = gate;
  engine_derive_settings(engine);

  if (engine->configured && engine->frame >= engine->settled_frame) {
    run_triggers(engine, &old, controls);
  }
  engine->configured = true;
  engine_plan(engine);
}

void engine_hint_tempo(Engine* engine, float host_bpm) {
  engine->host_bpm = host_bpm >= 1 && host_bpm <= 1000 ? host_bpm : 0;
  engine_apply_settings(engine);
}

void engine_set_latency(Engine* engine, Latency latency) {
  latency = latency_limited(latency);
  const Latency old = engine->latency;
  if (latency.input_ms == old.input_ms && latency.output_ms == old.output_ms) return;
  engine->latency = latency;
  engine_derive_settings(engine);
}

// Interval mode cannot go back, so it takes a hit when it is told of it.
void engine_hear(Engine* engine, Hit hit) {
  if (engine->output.note_hit) engine->output.note_hit(engine->output.context, hit);
  if (engine->beat.purpose == PURPOSE_MEASURE) return;
  if (engine->settings.mode == MODE_BEAT) {
    stroke_builder_add(&engine->beat.strokes, hit);
  } else {
    interval_mode_hear(&engine->interval, hit.note, engine_now_s(engine));
  }
  engine_plan(engine);
}

// A Hold is for one song.
static void step_beat_mode(Engine* engine) {
  if (!beat_mode_step(&engine->beat, engine_now_s(engine)) || !engine->settings.hold) return;
  engine->settings.hold = false;
  engine_apply_settings(engine);
}

void engine_advance(Engine* engine, int64_t frame) {
  while (engine->due_frame < frame) {
    engine->frame = engine->due_frame;
    if (frame_of(engine, midi_out_due_s(&engine->midi_out)) == engine->frame) {
      midi_out_step(&engine->midi_out);
    } else if (engine->settings.mode == MODE_BEAT) {
      step_beat_mode(engine);
    } else {
      interval_mode_step(&engine->interval, engine_now_s(engine));
    }
    engine_plan(engine);
  }
  if (frame > engine->frame) engine->frame = frame;
}

void engine_skip(Engine* engine, int64_t frames) {
  engine->resume_frame = engine->frame + frames;
  if (lateness_s(engine) > LONGEST_SKIP_S) {
    const bool was_playing = follower_has_pulse(&engine->beat.follower);
    engine->frame = engine->resume_frame;
    engine_restart(engine);
    if (was_playing) engine_interrupt(engine, (Ramp){0});
  }
  engine_advance(engine, engine->resume_frame);
}

void engine_restart(Engine* engine) {
  end_song(engine);
  midi_out_release(&engine->midi_out, OWNER_THRU);
  forget_hits(engine);
  engine_plan(engine);
}

void engine_interrupt(Engine* engine, Ramp place) {
  beat_mode_interrupt(&engine->beat, place, engine_now_s(engine));
  engine_plan(engine);
}

void engine_restore(Engine* engine, const PadMap* pads, const Song* song) {
  engine->pads = *pads;
  engine->learning = ROLE_NONE;
  if (engine->configured) engine->settled_frame = frame_of(engine, engine_now_s(engine) + SETTLE_S);
  beat_mode_expect(&engine->beat, song);
}

void engine_offer_clip(Engine* engine, Clip* clip) {
  clip_slots_offer(&engine->beat.clips, clip);
  beat_mode_sync(&engine->beat, engine_now_s(engine));
  engine_plan(engine);
}

void engine_choose_song(Engine* engine, int song) {
  if (command_choose_song(&engine->beat, &engine->settings, song)) engine_apply_settings(engine);
}

void engine_choose_section(Engine* engine, int section) {
  command_choose_section(&engine->beat, &engine->settings, section, engine_now_s(engine));
  engine_apply_settings(engine);
}

// The sections are numbered otherwise in an order, so a song ends as practice begins or ends.
void engine_practise(Engine* engine, Practice practice) {
  BeatMode* mode = &engine->beat;
  const Form* form = follower_chart(&mode->follower)->form;
  const int chosen = form_section_at(form, follower_first_bar(&mode->follower));
  const int section = practice.section >= 0 ? practice.section : form_written_section(form, chosen);
  const bool starts_afresh =
      !practice.percent != !engine->settings.practice_percent || practice.section >= 0;
  if (starts_afresh && follower_has_pulse(&mode->follower)) engine_command(engine, ROLE_STOP);
  engine->settings.practice_percent = practice.percent;
  clip_slots_leave_alone(&mode->clips, practice.percent ? practice.alone : 0);
  engine_apply_settings(engine);
  if (starts_afresh) engine_choose_section(engine, practice.percent ? section : 0);
}

void engine_set_purpose(Engine* engine, Purpose purpose) {
  if (purpose == engine->beat.purpose) return;
  engine->beat.purpose = purpose;
  engine_apply_settings(engine);
}

void engine_renumber_songs(Engine* engine, const Renumbering* renumbering) {
  clip_slots_renumber(&engine->beat.clips, renumbering);
  beat_mode_sync(&engine->beat, engine_now_s(engine));
  engine_plan(engine);
}

Status engine_status(const Engine* engine) {
  Status status = engine->settings.mode == MODE_BEAT
                      ? beat_mode_status(&engine->beat, engine_now_s(engine))
                      : interval_mode_status(&engine->interval, engine_now_s(engine));
  status.mic_db = engine->mic.level.peak_db;
  status.mic_state = engine->mic.level.state;
  return status;
}
