// What hosts do to a plugin.
#include <lv2/atom/util.h>
#include <lv2/time/time.h>

#include "../support/rig.h"
#include "host-test/urids.h"
#include "session/readout.h"

static Rig* busy_rig(const char* preset, uint32_t block) {
  Rig* rig = rig_new_at(preset, 132, 48000, block);
  rig_set(rig, "clock", 1);
  rig_set(rig, "lead_ms", 20);
  rig_set(rig, "subdivision", 4);
  rig_set(rig, "length_ms", 900);
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_ramp(&rig->drummer, &FUNK, 5, 140);
  return rig;
}

TEST(every_preset_gives_the_same_output_at_any_block_size) {
  const uint32_t blocks[] = {1, 2, 0, 61, 8192, 0, 0, 1024, 333};
  for (int p = 0; p < COUNT_OF(PRESET_NAMES); p++) {
    Rig* even = busy_rig(PRESET_NAMES[p], 8192);
    Rig* small = busy_rig(PRESET_NAMES[p], p ? 13 : 1);
    Rig* changing = busy_rig(PRESET_NAMES[p], 8192);
    rig_until(even, 11);
    rig_until(small, 11);
    drummer_finish(&changing->drummer);
    for (int i = 0; changing->host->frame < 480000; i++) {
      offline_block(&changing->offline, blocks[i % COUNT_OF(blocks)]);
    }
    rig_until(changing, 11);
    CHECK(even->offline.output.count > 20);
    CHECK(sequences_equal(&even->offline.output, &small->offline.output));
    CHECK(sequences_equal(&even->offline.output, &changing->offline.output));
    rig_free(even);
    rig_free(small);
    rig_free(changing);
  }
}

TEST(stage_sends_the_same_midi_in_every_preset_with_its_messages_last) {
  for (int p = 0; p < COUNT_OF(PRESET_NAMES); p++) {
    Rig* plain = busy_rig(PRESET_NAMES[p], 512);
    Rig* stage = rig_as(PLUGIN_STAGE, busy_rig("click", 512));
    Host* host = stage->host;
    CHECK(host_restore(host, bundle_preset(host->bundle, PRESET_NAMES[p], &(Error){0})));
    memcpy(plain->host->controls, host->controls, sizeof host->controls);
    int displays = 0;
    bool ordered = true;
    drummer_finish(&stage->drummer);
    for (int block = 0; block < 1000; block++) {
      host_send_signal(host, host->uris.watch);
      offline_block(&stage->offline, 512);
      bool messages_begun = false;
      LV2_ATOM_SEQUENCE_FOREACH(host->midi_out, event) {
        displays += event->body.type == host->uris.display;
        messages_begun |= !host_midi_bytes(host, event);
        ordered &= !messages_begun || (!host_midi_bytes(host, event) && event->time.frames == 511);
      }
    }
    rig_until(plain, 512 * 1000 / 48e3);
    CHECK(ordered && displays > 300);
    CHECK(sequences_equal(&plain->offline.output, &stage->offline.output));
    rig_free(plain);
    rig_free(stage);
  }
}

static void play_until_a_note_sounds(Rig* rig) {
  rig_until(rig, 6);
  while (!rig_sounding(rig) && rig->host->frame < 480000) offline_block(&rig->offline, 64);
  CHECK(rig_sounding(rig));
}

TEST(a_stop_a_bypass_or_a_restart_ends_every_note_at_once) {
  const char* const presets[] = {"click", "shadow", "bass", "backing", "interval"};
  const struct {
    const char* symbol;
    float value;
  } changes[] = {{"stop", 1}, {"enabled", 0}, {"reset", 1}, {NULL, 0}};
  for (int i = 0; i < COUNT_OF(presets) * COUNT_OF(changes); i++) {
    Rig* rig = busy_rig(presets[i / COUNT_OF(changes)], 256);
    play_until_a_note_sounds(rig);
    if (changes[i % COUNT_OF(changes)].symbol) {
      rig_set(rig, changes[i % COUNT_OF(changes)].symbol, changes[i % COUNT_OF(changes)].value);
    } else {
      lilv_instance_deactivate(rig->host->instance);
      lilv_instance_activate(rig->host->instance);
    }
    offline_block(&rig->offline, 0);
    offline_block(&rig->offline, 1);
    CHECK(!rig_sounding(rig) && rig_get(rig, "bpm") == 0 &&
          rig_count(rig, MIDI_STOP) == rig_count(rig, MIDI_START));
    rig_free(rig);
  }
}

TEST(no_note_hangs_through_a_change_of_preset_channel_note_or_tempo) {
  for (int i = 0; i < 4 * COUNT_OF(PRESET_NAMES); i++) {
    Rig* rig = busy_rig(PRESET_NAMES[i % 4], 512);
    play_until_a_note_sounds(rig);
    host_restore(rig->host, bundle_preset(rig_bundle(), PRESET_NAMES[i / 4], &(Error){0}));
    rig_set(rig, "out_channel", 7);
    rig_set(rig, "beat_note", 50);
    rig_press(rig, "half");
    rig_until(rig, 30);
    CHECK_EQUAL(rig_sounding(rig), 0);
    rig_free(rig);
  }
}

TEST(bypass_passes_the_input_and_closing_thru_ends_its_notes) {
  Rig* rig = rig_counted("click", 120, 4);
  drummer_send(&rig->drummer, 1, (Message){0x90, 60, 100});
  rig_set(rig, "enabled", 0);
  rig_until(rig, 12);
  CHECK_EQUAL(rig->offline.output.count, rig->drummer.midi.count);
  CHECK_EQUAL(rig_sounding(rig), 1);
  rig_set(rig, "enabled", 1);
  rig_until(rig, 12.01);
  CHECK_EQUAL(rig_sounding(rig), 0);
  rig_free(rig);
}

static void send_position(Host* host, int64_t frame, float speed) {
  LV2_Atom buffer[16];
  LV2_Atom_Forge_Frame object;
  lv2_atom_forge_set_buffer(&host->forge, (uint8_t*)buffer, sizeof buffer);
  lv2_atom_forge_object(&host->forge, &object, 0, host->uris.time_position);
  lv2_atom_forge_key(&host->forge, urid(LV2_TIME__frame));
  lv2_atom_forge_long(&host->forge, frame);
  lv2_atom_forge_key(&host->forge, urid(LV2_TIME__speed));
  lv2_atom_forge_float(&host->forge, speed);
  lv2_atom_forge_pop(&host->forge, &object);
  host_send_atom(host, buffer);
}

TEST(the_hosts_loops_jumps_and_tempo_do_not_move_the_drummers_beat) {
  Rig* rig = rig_counted("click", 97, 8);
  rig_set(rig, "host_tempo", 1);
  for (int jump = 1; jump < 20; jump++) {
    rig_until(rig, jump);
    send_position(rig->host, (int64_t)(jump % 5) * 70001, (float)(jump % 3 - 1));
    host_send_tempo(rig->host, jump % 3 ? 60.0F * (float)(jump % 4) : NAN);
  }
  rig_play(rig);
  CHECK_EQUAL(rig_wrong_clicks(rig, 0, 0.03), 0);
  rig_free(rig);
}

TEST(it_works_without_optional_features_or_the_notify_port) {
  Rig* rig = rig_counted("click", 120, 4);
  host_free(rig->host);
  rig->host = rig->offline.host = host_new(rig_bundle(), 48000, true, &(Error){0});
  lilv_instance_connect_port(rig->host->instance, PORT_NOTIFY, NULL);
  rig_set(rig, "player", PLAYER_BACKING);
  host_set_text(rig->host, TEXT_CLIP, "/no/worker/to/load/it.mid");
  rig_play(rig);
  CHECK(rig_notes(rig, ANY_NOTE, 0, INFINITY)->count > 20);
  rig_free(rig);
}

TEST(thirty_two_instances_each_follow_their_own_drummer) {
  Rig* rigs[32];
  for (int i = 0; i < COUNT_OF(rigs); i++) rigs[i] = rig_counted("click", 100 + 3 * i, 3);
  for (int step = 1; step <= 110; step++) {
    for (int i = 0; i < COUNT_OF(rigs); i++) rig_until(rigs[i], step / 10.0);
  }
  for (int i = 0; i < COUNT_OF(rigs); i++) {
    CHECK_EQUAL(rig_wrong_clicks(rigs[i], 0, 0.03), 0);
    rig_free(rigs[i]);
  }
}

static int displays_in_a_second(Rig* rig, LV2_URID signal) {
  if (signal) host_send_signal(rig->host, signal);
  int count = 0;
  for (int block = 0; block < 100; block++) {
    offline_block(&rig->offline, 480);
    LV2_ATOM_SEQUENCE_FOREACH(rig->host->notify, event) {
      count += event->body.type == rig->host->uris.display;
    }
  }
  return count;
}

TEST(the_display_is_sent_only_while_a_window_asks_and_changes_no_midi) {
  Rig* watched = busy_rig("shadow", 480);
  Rig* plain = busy_rig("shadow", 480);
  const Uris* uris = &watched->host->uris;
  rig_until(watched, 3);
  CHECK_EQUAL(displays_in_a_second(watched, 0), 0);
  CHECK_NEAR(displays_in_a_second(watched, uris->watch), DISPLAYS_A_SECOND, 1);
  CHECK_EQUAL(displays_in_a_second(watched, uris->leave), 0);
  CHECK(displays_in_a_second(watched, uris->watch));
  rig_until(watched, 6 + WATCH_S);
  CHECK_EQUAL(displays_in_a_second(watched, 0), 0);
  rig_until(plain, 7 + WATCH_S);
  CHECK(sequences_equal(&watched->offline.output, &plain->offline.output));
  rig_free(watched);
  rig_free(plain);
}

static Status shown_at(Rig* rig, double time_s) {
  rig_until(rig, time_s);
  return rig_display(rig).status;
}

TEST(the_window_is_told_of_the_arm_the_songs_own_tempo_and_a_break) {
  Rig* rig = rig_counted("backing", 120, 4);
  drummer_ramp(&rig->drummer, &ROCK, 4, 125);
  rig_set(rig, "start", START_ARMED);
  CHECK(!shown_at(rig, 0.1).armed);
  rig_press(rig, "arm");
  CHECK(shown_at(rig, 0.3).armed);
  const Status pushed = shown_at(rig, rig->drummer.now_s);
  CHECK(!pushed.armed && !pushed.in_break && pushed.bpm > 123);
  CHECK_NEAR(pushed.song_bpm, 120, 1);
  CHECK(shown_at(rig, rig->drummer.now_s + 10).in_break);
  CHECK(!shown_at(rig, rig->drummer.now_s + 60).in_break);
  rig_free(rig);
}
