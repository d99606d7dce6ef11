// app/devices/devices.h, for a browser.
#include "app/devices/devices.h"

#include <string.h>

#include "app/devices/connections.h"
#include "app/system/event_loop.h"
#include "app/system/program.h"
#include "web/devices/audio_thread.h"
#include "web/devices/ports.h"

// MIDI comes by the page's own thread, which may be busy for 50 ms at a time.
static const float MIDI_IN_MS = 60;
static const double POLL_S = 0.01, LONGEST_SILENCING_S = 0.5, FADE_S = 0.2;

static struct {
  const RigOptions* options;
  Log log;
  PageRig page;
  int sound;  // the request that it began with
  Live* live;
  Connections connections;
} rig;

static bool is_sound_gone(void) { return rig.page.sound != rig.sound || rig.page.rate_hz == 0; }

double devices_open(const RigOptions* options, Log log, Error* error) {
  memset(&rig, 0, sizeof rig);
  rig.options = options;
  rig.log = log;
  page_rig_fetch(&rig.page);
  rig.sound = rig.page.sound;
  if (!is_sound_gone()) return rig.page.rate_hz;
  fail_as(error, FAILED_NOT_FOUND, "the browser's sound has not started");
  return 0;
}

static void watch_latency(void) {
  const Latency stated = rig.page.latency;
  const float input_ms = fmaxf(stated.input_ms, audio_connections[CLIENT_MIDI_IN] ? MIDI_IN_MS : 0);
  rig.live->latency = latency_limited((Latency){input_ms, stated.output_ms});
  audio_thread_delay_microphone(input_ms - stated.input_ms);
}

bool devices_start(Live* live, Error* error) {
  rig.live = live;
  page_ports_use(&rig.page);
  connections_init(&rig.connections, rig.options, rig.log);
  if (!connections_connect(&rig.connections, processor_outputs(&live->playback->processor),
                           error)) {
    return false;
  }
  watch_latency();
  live->listening = true;
  audio_thread_run(live);
  return true;
}

// The audio thread may not wake the app's worker itself.
const LiveReport* devices_update(void) {
  if (page_rig_fetch(&rig.page)) {
    page_ports_use(&rig.page);
    connections_note_port(&rig.connections, false);
  }
  if (is_sound_gone()) return NULL;
  connections_update(&rig.connections);
  watch_latency();
  if (audio_thread_has_midi_out()) event_loop_wake();
  LiveReport* report = live_report(rig.live);
  connections_teach(&rig.connections, role_is_command((Role)report->display.learning));
  return report;
}

void devices_list(DeviceList* list) { connections_list(&rig.connections, list); }

void devices_choose_again(bool forgets_kit) {
  connections_choose_again(&rig.connections, forgets_kit);
}

bool devices_stop(Error* error) {
  if (is_sound_gone()) return fail(error, "the browser's sound has stopped");
  const double end_s = wall_now_s() + LONGEST_SILENCING_S;
  rig.live->quitting = true;
  while (rig.live->silenced_blocks <= SILENCING_BLOCKS && wall_now_s() < end_s) {
    program_sleep(POLL_S);
  }
  program_sleep(FADE_S);
  return true;
}

bool devices_close(void) {
  audio_thread_run(NULL);
  page_ports_use(NULL);
  return true;
}

const char* devices_usual_server(void) { return "browser"; }

bool devices_have_server(void) { return false; }
