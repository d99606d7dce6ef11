// app/devices/devices.h, for JACK and PipeWire.
#include "app/devices/devices.h"

#include <stdlib.h>
#include <unistd.h>

#include "app/devices/connections.h"
#include "app/jack/jack_server.h"
#include "app/jack/latency.h"
#include "app/jack/pedal_search.h"
#include "app/jack/ports.h"
#include "app/system/program.h"

static const double CHECK_S = 0.1;   // between looks at the connections
static const double PRIORITY_S = 2;  // PipeWire has it granted a while after the start

// Static, since a dead server's threads may look at it during exit.
static struct {
  const RigOptions* options;
  Log log;
  JackClient jack;
  Connections connections;
  RigLatency latency;
  jack_nframes_t buffer_frames;
  double check_s, started_s;
  bool lacks_priority;
} rig;

// Xlib calls exit() when the screen goes away. And libjack can hang in it once its server has gone.
static void end_at_exit(void) {
  if (rig.jack.server_gone) _exit(EXIT_FAILURE);
  if (rig.jack.client) client_silence(&rig.jack);
}

double devices_open(const RigOptions* options, Log log, Error* error) {
  rig.options = options;
  rig.log = log;
  rig.jack.client = server_join(options, error);
  return rig.jack.client ? jack_get_sample_rate(rig.jack.client) : 0;
}

// JACK 2 leaves the latencies as they were, until it is asked.
static void watch_buffer(void) {
  const jack_nframes_t frames = jack_get_buffer_size(rig.jack.client);
  if (rig.buffer_frames && frames != rig.buffer_frames) {
    jack_recompute_total_latencies(rig.jack.client);
  }
  rig.buffer_frames = frames;
}

// It changes with the connections, and with the server's buffer and rate.
static void watch_latency(void) {
  if (rig.options->no_latency) return;
  watch_buffer();
  Live* live = rig.jack.live;
  const RigLatency now = latency_measure(&rig.jack);
  if (latency_is_same(now, rig.latency)) return;
  rig.latency = now;
  live->latency = now.slowest;
  live->midi_delay_ms = now.midi_delay_ms;
  live->audio_delay_ms = now.audio_delay_ms;
  const float set_ms = live->playback->processor.controls.lead_ms;
  log_news(rig.log, "Lead %.1f ms: %.1f set, and JACK's latency of %.1f in and %.1f out",
           set_ms + now.slowest.input_ms + now.slowest.output_ms, set_ms, now.slowest.input_ms,
           now.slowest.output_ms);
  if (now.midi_delay_ms > 0) {
    log_news(rig.log, "MIDI waits %.1f ms for the sound", now.midi_delay_ms);
  }
  if (now.audio_delay_ms > 0) {
    log_news(rig.log, "The sound waits %.1f ms for MIDI", now.audio_delay_ms);
  }
}

static void watch_priority(void) {
  const int thread = rig.jack.thread;
  const bool lacks =
      thread && wall_now_s() > rig.started_s + PRIORITY_S && !program_is_real_time(thread);
  if (lacks && !rig.lacks_priority) log_news(rig.log, "%s", NO_PRIORITY);
  rig.lacks_priority = lacks;
}

static void note_port(jack_port_id_t port, int is_there, void* connections) {
  (void)port;
  connections_note_port(connections, is_there);
}

bool devices_start(Live* live, Error* error) {
  JackClient* jack = &rig.jack;
  jack->live = live;
  jack->is_master = rig.options->timebase;
  if (rig.options->link && !(jack->link = link_leader_start(jack_get_time, error))) return false;
  jack_ports_use(jack);
  pedal_search_use(rig.options->server);
  connections_init(&rig.connections, rig.options, rig.log);
  if (jack_set_port_registration_callback(jack->client, note_port, &rig.connections)) {
    return fail(error, "the JACK server would not start the client");
  }
  if (!client_start(jack, error) ||
      !connections_connect(&rig.connections, processor_outputs(&live->playback->processor),
                           error)) {
    return false;
  }
  const double cycle_s =
      jack_get_buffer_size(jack->client) / (double)jack_get_sample_rate(jack->client);
  program_sleep(2 * cycle_s);  // connections take a cycle
  watch_latency();
  live->listening = true;
  rig.started_s = wall_now_s();
  return !atexit(end_at_exit) || fail_for_memory(error);
}

const LiveReport* devices_update(void) {
  if (rig.jack.server_gone) return NULL;
  if (wall_now_s() >= rig.check_s) {
    rig.check_s = wall_now_s() + CHECK_S;
    connections_update(&rig.connections);
    watch_latency();
    watch_priority();
  }
  LiveReport* report = live_report(rig.jack.live);
  connections_teach(&rig.connections, role_is_command((Role)report->display.learning));
  report->link_peers = rig.jack.link ? link_leader_peers(rig.jack.link) : -1;
  return report;
}

void devices_list(DeviceList* list) {
  connections_list(&rig.connections, list);
  list->lacks_priority = rig.lacks_priority;
}

const char* devices_missing_kit(void) { return rig.connections.wiring.missing_kit; }

void devices_choose_again(bool forgets_kit) {
  connections_choose_again(&rig.connections, forgets_kit);
}

bool devices_stop(Error* error) {
  client_silence(&rig.jack);
  return !rig.jack.server_gone || fail(error, "the JACK server has stopped");
}

// Closing a dead server's client can hang.
bool devices_close(void) {
  const bool can_leave = !rig.jack.server_gone;
  if (can_leave) {
    pedal_search_end(INFINITY, &(bool){false});
    client_close(&rig.jack);
  }
  link_leader_end(rig.jack.link);
  return can_leave;
}

const char* devices_usual_server(void) {
  const char* name = getenv("JACK_DEFAULT_SERVER");
  return name && *name ? name : "default";
}

bool devices_have_server(void) {
  jack_client_t* client = server_open("forebeat-check", devices_usual_server(), NULL);
  if (client) jack_client_close(client);
  return client != NULL;
}
