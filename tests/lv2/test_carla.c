// Our host, behaving as Carla 2.6 does.
#include <limits.h>
#include <lv2/atom/util.h>
#include <lv2/state/state.h>
#include <stdlib.h>
#include <unistd.h>

#include "../support/rig.h"
#include "host-test/urids.h"
#include "listen/pads.h"

enum { BLOCK = 240, BLOCKS_A_WORK = 5, LARGEST_EVENT = 4 };  // it runs the worker every 25 ms

// Every atom output counts, even an optional one.
static int atom_outputs(const Bundle* bundle) {
  LilvNode* atom = lilv_new_uri(bundle->world, LV2_ATOM__AtomPort);
  LilvNode* output = lilv_new_uri(bundle->world, LV2_CORE__OutputPort);
  const uint32_t count = lilv_plugin_get_num_ports_of_class(bundle->plugin, atom, output, NULL);
  lilv_node_free(atom);
  lilv_node_free(output);
  return (int)count;
}

// What reaches the next plugin in the Patchbay is the rig's output. Returns how many of the
// plugin's messages Carla could read meanwhile.
static int run_in_patchbay(Rig* rig, double until_s) {
  Host* host = rig->host;
  const bool connected = atom_outputs(host->bundle) == 1;
  int messages = 0;
  drummer_finish(&rig->drummer);
  while ((double)host->frame < until_s * host->rate_hz) {
    const int64_t start = host->frame;
    host_send_sequence(host, &rig->drummer.midi, &rig->offline.next, 0, start + BLOCK);
    host_run(host, BLOCK);
    for (int i = 0; i < CONTROL_COUNT; i++) {
      if (CONTROLS[i].kind == KIND_TRIGGER) host->controls[i] = 0;
    }
    if (start / BLOCK % BLOCKS_A_WORK == 0) host_work(host);
    LV2_ATOM_SEQUENCE_FOREACH(host->midi_out, event) {
      const uint8_t* bytes = host_midi_bytes(host, event);
      if (!bytes || !connected || event->body.size > LARGEST_EVENT) continue;
      sequence_add(&rig->offline.output, (double)(start + event->time.frames) / host->rate_hz, 0,
                   bytes, event->body.size);
    }
    LV2_ATOM_SEQUENCE_FOREACH(host->notify, event) messages += !host_midi_bytes(host, event);
  }
  return messages;
}

// Carla's own record of a state, whose strings have no NUL and whose paths are links.
typedef struct {
  const char *clip, *pads;
  const char* link;
  char saved_clip[PATH_MAX];
} Project;

static const void* retrieve(LV2_State_Handle handle, uint32_t key, size_t* size, uint32_t* type,
                            uint32_t* flags) {
  const Project* project = handle;
  const bool clip = key == urid(TEXT_URIS[TEXT_CLIP]);
  const char* value = clip                                ? project->clip
                      : key == urid(TEXT_URIS[TEXT_PADS]) ? project->pads
                                                          : NULL;
  *size = value ? strlen(value) : 0;
  *type = urid(clip ? LV2_ATOM__Path : LV2_ATOM__String);
  *flags = 0;
  return value;
}

static LV2_State_Status store(LV2_State_Handle handle, uint32_t key, const void* value, size_t size,
                              uint32_t type, uint32_t flags) {
  (void)type, (void)flags;
  if (key == urid(TEXT_URIS[TEXT_CLIP])) memcpy(((Project*)handle)->saved_clip, value, size);
  return LV2_STATE_SUCCESS;
}

static char* link_to(LV2_State_Map_Path_Handle handle, const char* path) {
  const Project* project = handle;
  CHECK(!symlink(path, project->link));
  return strdup(project->link);
}

static const LV2_State_Interface* state_of(const Rig* rig) {
  return lilv_instance_get_extension_data(rig->host->instance, LV2_STATE__interface);
}

static void load_state(const Rig* rig, Project* project) {
  LV2_State_Map_Path paths = {project, NULL, link_to};
  const LV2_Feature* features[] = {&(LV2_Feature){LV2_STATE__mapPath, &paths}, NULL};
  CHECK(!state_of(rig)->restore(lilv_instance_get_handle(rig->host->instance), retrieve, project, 0,
                                features));
}

TEST(in_carlas_patchbay_stage_sends_notes_clock_and_messages_and_takes_triggers) {
  Rig* rig = rig_as(PLUGIN_STAGE, rig_counted("click", 120, 4));
  rig_set(rig, "clock", 1);
  char* clip = bundle_clip(rig_bundle(), "funk");
  host_send_text(rig->host, TEXT_CLIP, clip);
  free(clip);
  CHECK(run_in_patchbay(rig, rig_beat_s(rig, 15.5)) >= 2);
  CHECK_EQUAL(rig_wrong_clicks(rig, 0, 0.03), 0);
  CHECK_NEAR(rig_count(rig, MIDI_CLOCK), 16.5 * 24, 3);
  rig_set(rig, "stop", 1);
  run_in_patchbay(rig, rig_beat_s(rig, 15.6));
  CHECK(rig_count(rig, MIDI_STOP) == 1 && !rig->host->errors);
  rig_free(rig);
}

TEST(a_note_that_carla_cuts_off_with_no_last_run_ends_when_it_switches_on_again) {
  Rig* rig = rig_as(PLUGIN_STAGE, rig_counted("backing", 120, 4));
  run_in_patchbay(rig, rig_beat_s(rig, 4.1));
  CHECK(rig_sounding(rig));
  lilv_instance_deactivate(rig->host->instance);
  lilv_instance_activate(rig->host->instance);
  run_in_patchbay(rig, rig_beat_s(rig, 4.12));
  CHECK(!rig_sounding(rig));
  rig_free(rig);
}

TEST(loading_a_state_into_a_running_plugin_arms_no_learning_and_presses_nothing) {
  enum { PORTS_FIRST, TOGETHER, PORTS_LAST, ORDERS };
  for (int i = 0; i < ORDERS * PLUGIN_KINDS; i++) {
    Rig* rig = rig_as((PluginKind)(i / ORDERS), rig_counted("click", 120, 4));
    Project project = {.pads = "stop=cc80"};
    rig_until(rig, 0.2);
    for (int step = 0; step < ORDERS; step++) {
      if (step == TOGETHER) load_state(rig, &project);
      if (step == i % ORDERS) rig_set(rig, "learn", ROLE_STOP);
      if (step == i % ORDERS && step != PORTS_FIRST) rig_set(rig, "beat_one", 1);
      offline_block(&rig->offline, BLOCK);
    }
    rig_play(rig);
    CHECK_EQUAL(rig_wrong_clicks(rig, 0, 0.03), 0);
    rig_set(rig, "learn", ROLE_HOLD);  // but the next choice is the drummer's
    drummer_hit(&rig->drummer, 11, 90, 100);
    drummer_hit(&rig->drummer, 11.5, 90, 100);
    rig_until(rig, 12);
    CHECK_EQUAL(rig_get(rig, "state"), STATE_HOLDING);
    rig_free(rig);
  }
}

TEST(a_clip_that_came_through_a_temporary_link_is_saved_by_its_own_name) {
  char* clip = bundle_clip(rig_bundle(), "waltz");
  const char* const clips[] = {clip, "/not/plugged/in/song.mid"};
  for (int i = 0; i < COUNT_OF(clips); i++) {
    Rig* rig = rig_new("backing", 120);
    Project project = {.clip = clips[i], .link = scratch_path(scratch_folder(), "link.mid")};
    load_state(rig, &project);
    rig_until(rig, 0.1);
    CHECK(!unlink(project.link) && rig->host->errors == i);
    state_of(rig)->save(lilv_instance_get_handle(rig->host->instance), store, &project, 0,
                        rig->host->feature_list);
    CHECK(!strcmp(project.saved_clip, clips[i]));
    rig_free(rig);
  }
  free(clip);
}
