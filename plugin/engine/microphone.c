#include "engine/microphone.h"

// A trigger, its module and the air to the microphone each take a time of their own.
static const double SAME_HIT_S = 0.05;

void microphone_note_level(Engine* engine, MicLevel level) {
  const bool was_silent = engine->mic.level.state == MIC_SILENT;
  engine->mic.level = level;
  if (was_silent != (level.state == MIC_SILENT)) engine_derive_settings(engine);
}

// A trigger knows its drum, its time and its strength better.
static bool was_triggered(const Engine* engine, Hit hit) {
  const Drum twin = hit.drum == DRUM_HAT     ? DRUM_PEDAL
                    : hit.drum == DRUM_PEDAL ? DRUM_HAT
                    : hit.drum == DRUM_RIDE  ? DRUM_CRASH
                    : hit.drum == DRUM_CRASH ? DRUM_RIDE
                                             : hit.drum;
  const double* triggered_s = engine->mic.triggered_s;
  return fabs(hit.time_s - fmax(triggered_s[hit.drum], triggered_s[twin])) < SAME_HIT_S;
}

// The microphone is heard as a General MIDI kit would be, on any channel and with no pads' roles.
static bool is_admitted(Engine* engine, Hit hit) {
  FilterSettings chosen = engine->settings.filter;
  chosen.channel = 0;
  const Message message = message_make(MIDI_NOTE_ON, MIDI_DRUM_CHANNEL, hit.note, hit.velocity);
  return filter_admits(&engine->mic.filter, &chosen, settings_guard(&engine->settings), message,
                       hit.drum, hit.time_s);
}

static void note_start(Engine* engine) {
  const Follower* follower = &engine->beat.follower;
  if (engine->mic.starts == follower_starts(follower)) return;
  engine->mic.starts = follower_starts(follower);
  if (follower_was_counted(follower) && follower_settings(follower)->has_recording) {
    echo_await_drummer(&engine->mic.echo);
  }
}

void microphone_receive(Engine* engine, const Attack* attack) {
  const Settings* settings = &engine->settings;
  if (!settings->enabled || settings->source == SOURCE_MIDI) return;
  note_start(engine);
  if (!echo_admits(&engine->mic.echo, attack, settings->lead_ms / 1000.0)) return;
  for (int i = 0; i < attack->count; i++) {
    Hit hit = attack_hit(attack, i);
    hit.sounded.may_be_echo = echo_awaits_drummer(&engine->mic.echo);
    if (was_triggered(engine, hit) || !is_admitted(engine, hit)) continue;
    if (settings->mic_notes) {
      midi_out_relay(&engine->midi_out, MIDI_DRUM_CHANNEL, hit.note, hit.velocity,
                     note_ends_s(&settings->notes, engine_now_s(engine)));
    }
    engine_hear(engine, hit);
  }
}
