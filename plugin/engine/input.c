#include "engine/input.h"

#include "song/coast.h"
#include "song/hearing.h"

// Grabbing a cymbal may trigger it, softly, for this long before the kit reports the hand.
static const double GRAB_S = 0.25;

static void toggle(Settings* settings, Role role) {
  if (role == ROLE_GATE) settings->gate = !settings->gate;
  if (role == ROLE_HOLD) settings->hold = !settings->hold;
  if (role == ROLE_REPEAT) settings->repeat = !settings->repeat;
}

static bool is_deliberate(const Engine* engine, Message message) {
  return presses_is_deliberate(&engine->presses, message, engine->settings.filter.min_velocity,
                               engine_now_s(engine));
}

static bool is_refused_as_late(Engine* engine) {
  if (engine->hears_backlog) refusals_add(&engine->beat.refusals, REFUSED_LATE);
  return engine->hears_backlog;
}

// A controller holds the gate open for as long as it is down.
static void hear_switch(Engine* engine, Role role, Message message) {
  if (!is_deliberate(engine, message)) return;
  const uint8_t kind = engine->pads.switch_kinds[message.data1];
  const bool pressed =
      presses_hear(&engine->presses, &engine->pads, role, message, engine_now_s(engine));
  if (kind != engine->pads.switch_kinds[message.data1]) engine->pads_version++;
  if (role == ROLE_GATE && message_type(message) == MIDI_CONTROLLER) {
    engine->settings.gate = presses_is_down(&engine->presses, message);
  } else if (pressed && !is_refused_as_late(engine)) {
    toggle(&engine->settings, role);
    engine_command(engine, role);
  } else {
    return;
  }
  engine_apply_settings(engine);
}

static void hear_drum(Engine* engine, Message message) {
  const Settings* settings = &engine->settings;
  if (settings->source == SOURCE_MIC) return;
  const Drum drum = pads_drum(&engine->pads, message.data1);
  const Message as_meant = hat_pedal_hear(&engine->hat_pedal, message);
  const Hit hit = {
      engine_now_s(engine), drum,          drum == DRUM_HAT ? as_meant.data1 : message.data1,
      message.data2,        KNOWN_BY_NOTE, {0}};
  if (!filter_admits(&engine->filter, &settings->filter, settings_guard(settings), message,
                     hit.drum, hit.time_s)) {
    return;
  }
  engine->mic.triggered_s[hit.drum] = hit.time_s;
  engine_hear(engine, hit);
}

// Keyboards send key pressure too, and so do drums that are muted by hand, but their notes are
// meant.
static void hear_pressure(Engine* engine, Message message) {
  const Drum drum = pads_drum(&engine->pads, message.data1);
  if (drum != DRUM_CRASH && drum != DRUM_RIDE) return;
  if (filter_hear_choke(&engine->filter, &engine->settings.filter, message, engine_now_s(engine))) {
    uint8_t zone = message.data1;
    do {
      const Strays strays = {drum, zone, LOUDEST_GRAB, engine_now_s(engine) - GRAB_S};
      stroke_builder_withdraw(&engine->beat.strokes, strays);
      follower_withdraw(&engine->beat.follower, strays, engine_now_s(engine));
    } while ((zone = kit_next_zone(zone)) != message.data1);
    engine_plan(engine);
  }
}

// A keyboard's program changes are for its own sounds, unless its channel is the one that is named.
static bool picks_songs(const Settings* settings, int channel) {
  return settings->song_channel ? settings->song_channel == channel
                                : settings->chord_channel != channel;
}

// A drummer may change kits in mid-song, so then it waits for the song's end.
static void hear_program(Engine* engine, Message message) {
  if (!picks_songs(&engine->settings, message_channel(message) + 1)) return;
  if (is_refused_as_late(engine)) return;
  ClipSlots* clips = &engine->beat.clips;
  const int song = song_select_song(&engine->song_select, message, clips->info.count);
  if (follower_is_in_mid_song(&engine->beat.follower, engine_now_s(engine))) {
    clips->awaited = clip_slots_can_choose(clips, song) ? song : NO_SONG;
  } else {
    engine_choose_song(engine, song);
  }
}

// A drum may be taught with any hit.
static bool learn_pad(Engine* engine, Message message) {
  const Role role = engine->learning;
  if (!role || (role_is_command(role) && !is_deliberate(engine, message))) return false;
  if (!pads_learn(&engine->pads, role, message)) return false;
  if (role_is_command(role)) {
    presses_learn(&engine->presses, &engine->pads, role, message, engine_now_s(engine));
  }
  engine->learning = ROLE_NONE;
  engine->pads_version++;
  return true;
}

void input_receive(Engine* engine, const uint8_t* bytes, size_t size) {
  // What was due at this frame was decided without this message, so it goes first.
  const int64_t frame = engine->frame;
  engine_advance(engine, frame + 1);
  engine->frame = frame;

  const bool rival =
      (size && is_clock_status(bytes[0]) && settings_send_clock(&engine->settings)) ||
      (is_timecode(bytes, size) && settings_send_timecode(&engine->settings));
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
    return;
  }
  presses_overhear(&engine->presses, message, engine_now_s(engine));
  song_select_hear(&engine->song_select, message);
  if (message_type(message) == MIDI_KEY_PRESSURE && !keyboard) {
    hear_pressure(engine, message);
  } else if (message_type(message) == MIDI_PROGRAM) {
    hear_program(engine, message);
  } else {
    hear_drum(engine, message);
  }
}
