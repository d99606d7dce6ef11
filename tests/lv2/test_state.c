#include <lv2/state/state.h>
#include <pthread.h>
#include <unistd.h>

#include "../support/score.h"
#include "../support/sound.h"
#include "host-test/urids.h"

static const char* const FIXTURE = "tests/fixtures/state-1";

static Rig* restored_as(PluginKind kind, const char* folder, double bpm) {
  Rig* rig = rig_as(kind, rig_new("click", bpm));
  CHECK(host_restore(rig->host, bundle_saved_state(rig_bundle(), folder, &(Error){0})));
  rig_set(rig, "freewheel", 1);
  return rig;
}

static Rig* restored(const char* folder, double bpm) {
  return restored_as(PLUGIN_MIDI, folder, bpm);
}

static void check_plugin_knows_the_song(PluginKind kind, const char* folder) {
  Rig* rig = restored_as(kind, folder, 104);
  CHECK(rig_text_has(rig, TEXT_CLIP, "/song.") && rig_text_has(rig, TEXT_OSC_HOST, "localhost"));
  CHECK(rig_text_has(rig, TEXT_PADS, "kick=note21 stop=cc80") && rig_text_has(rig, TEXT_ERROR, ""));
  CHECK(rig_choice(rig, "player") == PLAYER_SHADOW && rig_get(rig, "lead_ms") == 12);
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, 3);
  rig_until(rig, rig_beat_s(rig, 3.8));
  CHECK(rig_notes(rig, KICK, 0, INFINITY)->count == 3 &&
        rig_notes(rig, SNARE, 0, INFINITY)->count == 2);
  rig_set(rig, "player", PLAYER_BACKING);
  rig_play(rig);
  CHECK(rig_notes(rig, 99, 0, INFINITY)->count == 2 && !rig->host->errors);
  rig_free(rig);
}

static void check_knows_the_song(const char* folder) {
  check_plugin_knows_the_song(PLUGIN_MIDI, folder);
  check_plugin_knows_the_song(PLUGIN_STAGE, folder);
}

static void save_song(PluginKind kind, const char* clip_folder, const char* folder) {
  Rig* rig = rig_as(kind, rig_counted("shadow", 104, 8));
  Drummer clip = drummer_make(120, 0);
  drummer_hit(&clip, 0, 99, 100);
  const char* path = scratch_path(clip_folder, "song.mid");
  write_midi_file(path, &clip.midi);
  sequence_free(&clip.midi);
  host_set_text(rig->host, TEXT_CLIP, path);
  host_set_text(rig->host, TEXT_OSC_HOST, "localhost");
  host_set_text(rig->host, TEXT_PADS, "stop=cc80 kick=note21");
  rig_set(rig, "lead_ms", 12);
  rig_until(rig, 40);
  CHECK(host_save(rig->host, folder, &(Error){0}));
  rig_free(rig);
}

TEST(a_saved_song_is_known_from_its_first_bar_in_either_plugin_and_on_another_computer) {
  for (PluginKind kind = 0; kind < PLUGIN_KINDS; kind++) {
    const char* clips = scratch_folder();
    const char* folder = scratch_folder();
    const char* moved = scratch_path(scratch_folder(), "moved");
    save_song(kind, clips, folder);
    CHECK(!rename(folder, moved) && !unlink(scratch_path(clips, "song.mid")));
    check_knows_the_song(moved);
  }
}

TEST(the_state_of_release_1_opens_whole_in_both_plugins) { check_knows_the_song(FIXTURE); }

TEST(a_session_of_release_1_keeps_its_range_and_has_no_anchor) {
  Rig* rig = restored(FIXTURE, 104);
  CHECK(rig_get(rig, "bpm_max") == 240 && rig_get(rig, "anchor") == 0);
  CHECK(rig_choice(rig, "start") == START_ANY && rig_get(rig, "count_beats") == 0);
  rig_free(rig);
}

TEST(a_state_of_version_2_opens_whole) {
  check_knows_the_song("tests/fixtures/state-2");
  Rig* rig = restored("tests/fixtures/state-2", 104);
  CHECK(rig_text_has(rig, TEXT_PADS, "arm=cc81") && rig_choice(rig, "start") == START_COUNTED);
  CHECK(rig_get(rig, "anchor") == 0.5 && rig_get(rig, "count_beats") == 4);
  CHECK(rig_text_has(rig, TEXT_CLIP, "song.txt") && rig_get(rig, "song") == 2);
  CHECK(rig_choice(rig, "loop") == LOOP_ON && rig_choice(rig, "outputs") == OUTPUTS_STEREO);
  rig_free(rig);
}

TEST(a_state_of_version_3_opens_whole) {
  check_knows_the_song("tests/fixtures/state-3");
  Rig* rig = restored("tests/fixtures/state-3", 104);
  CHECK(rig_text_has(rig, TEXT_PADS, "go=cc82") && rig_choice(rig, "loop") == LOOP_AUTO);
  CHECK(rig_choice(rig, "outputs") == OUTPUTS_6 && rig_get(rig, "ears_db") == -9);
  rig_free(rig);
}

TEST(a_known_song_is_joined_within_a_bar_and_another_is_still_followed) {
  for (int same = 0; same <= 1; same++) {
    Rig* rig = restored(FIXTURE, same ? 104 : 131);
    rig_set(rig, "player", PLAYER_CLICK);
    drummer_play(&rig->drummer, &ROCK, 6);
    rig_play(rig);
    CHECK_EQUAL(rig_wrong_clicks(rig, same ? 4 : 10, 0.03), 0);
    rig_free(rig);
  }
}

TEST(a_missing_clip_is_reported_and_its_name_is_kept) {
  const char* folder = scratch_folder();
  const char* again = scratch_folder();
  save_song(PLUGIN_MIDI, folder, folder);
  CHECK(!unlink(scratch_path(folder, "song.mid")));
  Rig* rig = restored(folder, 104);
  CHECK(rig->host->errors == 1 &&
        host_save(rig->host, again, &(Error){0}));  // before it has ever run
  rig_free(rig);
  rig = restored(again, 104);
  CHECK(rig_text_has(rig, TEXT_ERROR, "song.mid: No such file") &&
        rig_text_has(rig, TEXT_CLIP, "song.mid") && rig_text_has(rig, TEXT_PADS, "cc80"));
  rig_free(rig);
}

static double hum(double time_s, int channel) { return 0.1 * sin(600 * time_s + channel); }

// As a host does when two files that it gathers have one name.
TEST(a_recordings_midi_file_is_found_though_the_host_has_put_it_elsewhere) {
  const char* folder = scratch_folder();
  write_audio(folder, "song.wav", (AudioFile){SF_FORMAT_WAV | SF_FORMAT_PCM_16, 8000, 1, 8, hum});
  write_bars(folder, "song.2.mid", 4, 60, 120);
  write_text(folder, "state.ttl",
             "<> a <http://lv2plug.in/ns/ext/presets#Preset> ;\n"
             "<http://lv2plug.in/ns/lv2core#appliesTo> <urn:forebeat:stage> ;\n"
             "<http://lv2plug.in/ns/ext/state#state>\n"
             "[ <urn:forebeat:clip> <song.wav> ; <urn:forebeat:clip_midi> <song.2.mid> ] .");
  Rig* rig = restored_as(PLUGIN_STAGE, folder, 120);
  rig_set(rig, "player", PLAYER_BACKING);
  drummer_count_in(&rig->drummer, 4, STICKS);
  drummer_play(&rig->drummer, &ROCK, 3);
  rig_play(rig);
  check_bars_played(rig, 1, 3, 60);
  rig_free(rig);
}

TEST(a_preset_keeps_the_clip_the_pads_and_the_rig) {
  Rig* rig = restored(FIXTURE, 104);
  for (int i = 0; i < COUNT_OF(PRESET_NAMES); i++) {
    host_restore(rig->host, bundle_preset(rig_bundle(), PRESET_NAMES[i], &(Error){0}));
    CHECK(rig_text_has(rig, TEXT_CLIP, "song.mid") && rig_text_has(rig, TEXT_PADS, "cc80") &&
          rig_get(rig, "lead_ms") == 12);
    CHECK(rig_get(rig, "thru") == 0 && rig_get(rig, "osc") == (i == 5 || i == 6 || i == 9));
  }
  rig_free(rig);
}

typedef struct {
  const char *key, *type;
  const void* value;
  size_t size;
  const char* complaint;
} Damage;

static const void* retrieve_damage(LV2_State_Handle handle, uint32_t key, size_t* size,
                                   uint32_t* type, uint32_t* flags) {
  const Damage* damage = handle;
  *size = damage->size;
  *type = urid(damage->type);
  *flags = 0;
  return key == urid(damage->key) ? damage->value : NULL;
}

TEST(damaged_state_gives_a_message_and_safe_defaults) {
  Damage damages[] = {
      {"urn:forebeat:groove", LV2_ATOM__String, "4 99:0:36:100:100:0", 20, "groove"},
      {"urn:forebeat:tempo", LV2_ATOM__Float, &(float){NAN}, 4, "tempo"},
      {"urn:forebeat:pads", LV2_ATOM__String, "tap=", 4, "pad"},
      {"urn:forebeat:osc_host", LV2_ATOM__Int, &(int32_t){1}, 4, "OSC"},
      {"urn:forebeat:clip", LV2_ATOM__Float, &(float){1}, 4, "clip"},
      {"urn:forebeat:version", LV2_ATOM__Int, &(int32_t){99}, 4, "newer"},
  };
  for (int i = 0; i < COUNT_OF(damages); i++) {
    Rig* rig = rig_counted("click", 120, 2);
    const LV2_State_Interface* state =
        lilv_instance_get_extension_data(rig->host->instance, LV2_STATE__interface);
    CHECK(!state->restore(lilv_instance_get_handle(rig->host->instance), retrieve_damage,
                          &damages[i], 0, rig->host->feature_list));
    CHECK(rig->host->errors == 1 && rig_text_has(rig, TEXT_ERROR, damages[i].complaint));
    rig_play(rig);
    CHECK_EQUAL(rig_wrong_clicks(rig, 0, 0.03), 0);
    rig_free(rig);
  }
}

static atomic_bool stop_running;

static void* keep_running(void* data) {
  Rig* rig = data;
  char* clip = bundle_clip(rig->host->bundle, "funk");
  for (int block = 0; !stop_running; block++) {
    if (block % 64 == 0) host_send_text(rig->host, TEXT_CLIP, clip);
    offline_block(&rig->offline, 512);
    usleep(50);
  }
  lilv_free(clip);
  return NULL;
}

static LV2_State_Status count_stored(LV2_State_Handle handle, uint32_t key, const void* value,
                                     size_t size, uint32_t type, uint32_t flags) {
  (void)size, (void)type, (void)flags;
  *(int*)handle += key == urid("urn:forebeat:pads") && !strcmp(value, "tap=note1");
  return LV2_STATE_SUCCESS;
}

TEST(state_can_be_saved_and_restored_by_another_thread_while_it_plays) {
  Rig* rig = rig_counted("backing", 200, 20);
  Damage pads = {"urn:forebeat:pads", LV2_ATOM__String, "tap=note1", 10, NULL};
  const LV2_State_Interface* state =
      lilv_instance_get_extension_data(rig->host->instance, LV2_STATE__interface);
  LV2_Handle plugin = lilv_instance_get_handle(rig->host->instance);
  pthread_t thread;
  int stored = 0;
  drummer_finish(&rig->drummer);
  pthread_create(&thread, NULL, keep_running, rig);
  for (int i = 0; i < 300; i++) {
    state->restore(plugin, retrieve_damage, &pads, 0, rig->host->feature_list);
    usleep(i % 2 ? 500 : 0);
    state->save(plugin, count_stored, &stored, 0, rig->host->feature_list);
  }
  stop_running = true;
  pthread_join(thread, NULL);
  CHECK_EQUAL(stored, 300);
  rig_free(rig);
}
