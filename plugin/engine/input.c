#include "engine/input.h"

#include "engine/commands.h"
#include "song/coast.h"

static const double BOUNCE_S = 0.12;  // a command's pad or switch does not fire again this soon

// Some footswitches send 127 and then 0, others 127 alone; an expression pedal sends a slope.
static bool is_press(Engine* engine, Role role, Message message) {
  bool down = !is_note_off(message);
  if (message_type(message) == MIDI_CONTROLLER) {
    const uint8_t before = engine->switch_value[role];
    engine->switch_value[role] = message.data2;
    down = message.data2 >= 64 && (before < 64 || before == message.data2);
  }
  if (!down || engine_now_s(engine) - engine->pressed_s[role] < BOUNCE_S) return false;
  engine->pressed_s[role] = engine_now_s(engine);
  return true;
}

static void toggle(Settings* settings, Role role) {
  if (role == ROLE_GATE) settings->gate = !settings->gate;
  if (role == ROLE_HOLD) settings->hold = !settings->hold;
  if (role == ROLE_REPEAT) settings->repeat = !settings->repeat;
}

static void hear_switch(Engine* engine, Role role, Message message) {
  const bool held_down = role == ROLE_GATE && message_type(message) == MIDI_CONTROLLER;
  if (!held_down && !is_press(engine, role, message)) return;
  if (held_down) {
    engine->settings.gate = message.data2 >= 64;
  } else {
    toggle(&engine->settings, role);
    engine_command(engine, role);
  }
  engine_apply_settings(engine);
}

static void hear_drum(Engine* engine, Message message) {
  const Settings* settings = &engine->settings;
  if (settings->source == SOURCE_MIC) return;
  const Hit hit = {engine_now_s(engine), pads_drum(&engine->pads, message.data1), message.data1,
                   message.data2};
  if (!filter_admits(&engine->filter, &settings->filter, settings_guard(settings), message,
                     hit.drum, hit.time_s)) {
    return;
  }
  engine->mic.triggered_s[hit.drum] = hit.time_s;
  engine_hear(engine, hit);
}

// Grabbing a cymbal may trigger it just before the kit reports the hand. Keyboards send key
// pressure too, and so do drums that are muted by hand, but their notes are meant.
static void hear_pressure(Engine* engine, Message message) {
  const Drum drum = pads_drum(&engine->pads, message.data1);
  if (drum != DRUM_CRASH && drum != DRUM_RIDE) return;
  if (filter_hear_choke(&engine->filter, &engine->settings.filter, message, engine_now_s(engine))) {
    stroke_builder_withdraw(&engine->beat.strokes, message.data1);
    engine_plan(engine);
  }
}

// A drummer may change kits in mid-song, so then it waits for the song's end.
static void hear_program(Engine* engine, Message message) {
  ClipSlots* clips = &engine->beat.clips;
  if (follower_is_in_mid_song(&engine->beat.follower, engine_now_s(engine))) {
    clips->awaited = clip_slots_can_choose(clips, message.data1) ? message.data1 : NO_SONG;
  } else if (command_choose_song(&engine->beat, &engine->settings, message.data1)) {
    engine_apply_settings(engine);
  }
}

static bool learn_pad(Engine* engine, Message message) {
  if (!engine->learning || !pads_learn(&engine->pads, engine->learning, message)) return false;
  if (role_is_command(engine->learning)) is_press(engine, engine->learning, message);
  engine->learning = ROLE_NONE;
  engine->pads_version++;
  return true;
}

void input_receive(Engine* engine, const uint8_t* bytes, size_t size) {
  // What was due at this frame was decided without this message, so it goes first.
  const int64_t frame = engine->frame;
  engine_advance(engine, frame + 1);
  engine->frame = frame;

  const bool rival = size && is_clock_status(bytes[0]) && settings_send_clock(&engine->settings);
  if (size && !rival && settings_pass_input(&engine->settings)) {
    midi_out_send(&engine->midi_out, OWNER_THRU, bytes, size);
  }
  const Message message = message_parse(bytes, size);
  if (!message.status || !engine->settings.enabled) return;
  const bool keyboard = engine->settings.chord_channel == message_channel(message) + 1;
  if (keyboard) keyboard_hear(&engine->beat.keyboard, message, engine_now_s(engine));
  if ((keyboard && is_note(message)) || learn_pad(engine, message)) {
    return;
  }

  const Role role = pads_role(&engine->pads, message);
  if (role_is_command(role)) {
    hear_switch(engine, role, message);
  } else if (message_type(message) == MIDI_KEY_PRESSURE && !keyboard) {
    hear_pressure(engine, message);
  } else if (message_type(message) == MIDI_PROGRAM && !keyboard) {
    hear_program(engine, message);
  } else {
    hear_drum(engine, message);
  }
}
