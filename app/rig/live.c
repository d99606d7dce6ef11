#include "app/rig/live.h"

#include <stdlib.h>
#include <unistd.h>

#include "app/rig/connections.h"
#include "app/rig/jack_server.h"
#include "app/rig/latency.h"
#include "app/rig/live_block.h"
#include "app/system/program.h"
#include "host-test/complain.h"
#include "system/wall_clock.h"

static const double CHECK_S = 0.1;   // between looks at the connections
static const double PRIORITY_S = 2;  // PipeWire has it granted a while after the start

struct Live {
  const RigOptions* options;
  Say say;
  jack_client_t* client;
  JackHost jack;
  LiveBlock block;
  Connections connections;
  RigLatency latency;
  jack_nframes_t buffer_frames;
  double check_s, started_s;
  bool lacks_priority;
};

static Live the_live;  // for exit() and a dead server's threads

// Xlib calls exit() when the screen goes away.
static void silence_at_exit(void) { jack_host_silence(&the_live.jack); }

Live* live_new(const RigOptions* options, Say say) {
  the_live.options = options;
  the_live.say = say;
  program_catch_signals();
  return &the_live;
}

double live_join(Live* live, bool* is_absent) {
  live->client = server_join(live->options, is_absent);
  return live->client ? jack_get_sample_rate(live->client) : 0;
}

// JACK 2 leaves the latencies as they were, until it is asked.
static void watch_buffer(Live* live) {
  const jack_nframes_t frames = jack_get_buffer_size(live->client);
  if (live->buffer_frames && frames != live->buffer_frames) {
    jack_recompute_total_latencies(live->client);
  }
  live->buffer_frames = frames;
}

// It changes with the connections, and with the server's buffer and rate.
static void watch_latency(Live* live) {
  if (live->options->no_latency) return;
  watch_buffer(live);
  const RigLatency now = latency_measure(&live->jack);
  if (latency_is_same(now, live->latency)) return;
  live->latency = now;
  live->jack.latency = now.slowest;
  live->block.midi_delay_ms = now.midi_delay_ms;
  live->block.audio_delay_ms = now.audio_delay_ms;
  const float set_ms = *host_control(live->jack.host, "lead_ms");
  live->say("Lead %.1f ms: %.1f set, and JACK's latency of %.1f in and %.1f out",
            set_ms + now.slowest.input_ms + now.slowest.output_ms, set_ms, now.slowest.input_ms,
            now.slowest.output_ms);
  if (now.midi_delay_ms > 0) live->say("MIDI waits %.1f ms for the sound", now.midi_delay_ms);
  if (now.audio_delay_ms > 0) live->say("The sound waits %.1f ms for MIDI", now.audio_delay_ms);
}

static void watch_priority(Live* live) {
  const int thread = live->block.thread;
  const bool lacks =
      thread && wall_now_s() > live->started_s + PRIORITY_S && !program_is_real_time(thread);
  if (lacks && !live->lacks_priority) live->say("%s", NO_PRIORITY);
  live->lacks_priority = lacks;
}

bool live_start(Live* live, Host* host, const TestSignal* file, double length_s, Remote* remote) {
  const RigOptions* options = live->options;
  jack_client_t* client = live->client;
  LiveBlock* block = &live->block;
  explicit_bzero(block, sizeof *block);  // so that the audio thread is not the first to touch it
  block->host = host;
  block->client = client;
  block->jack = &live->jack;
  block->file = file;
  block->remote = remote;
  block->length_s = length_s;
  block->is_master = options->timebase;
  if (options->window && !(block->window = window_open(host))) return false;
  if (options->link && !(block->link = link_leader_start(jack_get_time))) return false;
  if (!connections_init(&live->connections, client, options, live->say)) {
    return complain("the JACK server would not start the client");
  }
  if (!jack_host_start(&live->jack, host, client, live_block_hooks(block))) return false;
  if (block->is_master &&
      jack_set_timebase_callback(client, 0, timebase_report, &block->timebase)) {
    return complain("cannot become the JACK timebase master");
  }
  if (!connections_connect(&live->connections, &live->jack)) return false;
  const double cycle_s = jack_get_buffer_size(client) / (double)jack_get_sample_rate(client);
  usleep(2 * (useconds_t)(1e6 * cycle_s));  // connections take a cycle
  watch_latency(live);
  live->jack.listening = true;
  live->started_s = wall_now_s();
  return !atexit(silence_at_exit);
}

bool live_update(Live* live, LiveReport* report) {
  LiveBlock* block = &live->block;
  if (program_is_interrupted() || live->jack.server_gone || block->played) return false;
  if (wall_now_s() >= live->check_s) {
    live->check_s = wall_now_s() + CHECK_S;
    connections_update(&live->connections);
    watch_latency(live);
    watch_priority(live);
  }
  if (block->window) window_show_notice(block->window, live->connections.wiring.missing_kit);
  if (block->window && !window_update(block->window)) return false;
  latest_fetch(&block->latest);
  *report = block->reports[block->latest.reading];
  connections_teach(&live->connections, role_is_command((Role)report->display.learning));
  report->link_peers = block->link ? link_leader_peers(block->link) : -1;
  return true;
}

void live_list_devices(const Live* live, DeviceList* list) {
  device_list_make(&live->jack, list);
  list->wiring = live->connections.wiring;
  list->lacks_priority = live->lacks_priority;
}

void live_choose_again(Live* live, bool forgets_kit) {
  connections_choose_again(&live->connections, forgets_kit);
}

bool live_stop(Live* live) {
  jack_host_silence(&live->jack);
  return !live->jack.server_gone || complain("the JACK server has stopped");
}

void live_close(Live* live) {
  const bool server_gone = live->jack.server_gone;
  if (!server_gone) pedal_search_end(&live->connections.search, &(bool){false});
  if (live->client && !server_gone) jack_client_close(live->client);  // a dead server's can hang
  link_leader_end(live->block.link);
  if (server_gone) _exit(EXIT_FAILURE);
  jack_host_free(&live->jack);
  window_close(live->block.window);
}
