// `forebeat run`: the JACK client's set-up, and its main thread.
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "app/cli/apply_options.h"
#include "app/cli/run.h"
#include "app/cli/status_line.h"
#include "app/rig/live.h"
#include "app/rig/server.h"
#include "host-test/complain.h"

static Live the_live;  // a dead server's threads may still look at it while the program exits
static atomic_bool interrupted, server_gone;

static void interrupt(int signal_number) {
  (void)signal_number;
  interrupted = true;
}

static void lose_server(void* data) {
  (void)data;
  server_gone = true;
}

static void set_freewheel(int starting, void* data) { ((Live*)data)->freewheeling = starting; }

static float latency_ms(const Live* live, ClientPort midi, ClientPort audio,
                        jack_latency_callback_mode_t mode) {
  jack_latency_range_t ranges[2] = {{0, 0}, {0, 0}};
  jack_port_t* const* ours = live->connections.ours;
  jack_port_get_latency_range(ours[midi], mode, &ranges[0]);
  if (ours[audio]) jack_port_get_latency_range(ours[audio], mode, &ranges[1]);
  return (float)(1000 * fmax(ranges[0].max, ranges[1].max) / live->host->rate_hz);
}

// It changes with the connections, and with the server's buffer.
static void watch_latency(Live* live) {
  const Latency old = live->latency;
  const Latency now = latency_limited(
      (Latency){latency_ms(live, CLIENT_MIDI_IN, CLIENT_MIC_IN, JackCaptureLatency),
                latency_ms(live, CLIENT_MIDI_OUT, CLIENT_AUDIO_OUT, JackPlaybackLatency)});
  if (now.input_ms == old.input_ms && now.output_ms == old.output_ms) return;
  live->latency = now;
  status_line_lead(*host_control(live->host, "lead_ms"), now);
}

// Also for exit(), which Xlib calls when the screen goes away.
static void end_notes(void) {
  Live* live = &the_live;
  if (atomic_exchange(&live->quitting, true) || !live->connected) return;
  for (int wait = 0; wait < 200 && !server_gone && live->silenced_blocks <= SILENCING_BLOCKS;
       wait++) {
    usleep(10000);
  }
  usleep(400000);  // for the sound to fade
}

static bool start(Live* live, const Options* options) {
  if (options->save_state && !host_can_save(options->save_state)) {
    return false;  // now, not after the gig
  }
  if (options->window && !(live->window = window_open(live->host))) return false;
  if (options->link && !(live->link = link_leader_start())) return false;
  jack_client_t* client = live->client;
  jack_on_shutdown(client, lose_server, NULL);
  jack_set_freewheel_callback(client, set_freewheel, live);
  if (!connections_init(&live->connections, client, options, live->host) ||
      jack_set_process_callback(client, live_process, live) || jack_activate(client)) {
    return complain("the JACK server would not start the client");
  }
  if (live->is_master && jack_set_timebase_callback(client, 0, timebase_report, &live->timebase)) {
    return complain("cannot become the JACK timebase master");
  }
  if (!connections_connect(&live->connections)) return false;
  usleep(2 * (useconds_t)(1e6 * jack_get_buffer_size(client) /
                          live->host->rate_hz));  // connections take a cycle
  if (!options->no_latency) watch_latency(live);
  live->connected = true;
  return !atexit(end_notes);
}

static void show(Live* live, unsigned call) {
  latest_fetch(&live->latest);
  const LiveReport* report = &live->reports[live->latest.reading];
  if (live->link) status_line_peers(link_leader_peers(live->link));
  status_line_song(&report->song);
  status_line_show(&report->status, call);
  if (live->window && !window_update(live->window)) interrupted = true;
}

static bool play(Live* live, const Options* options) {
  for (unsigned call = 0; !interrupted && !server_gone && !live->played; call++) {
    usleep(1000000 / STATUS_LINES_A_SECOND);
    host_work(live->host);
    if (call % (STATUS_LINES_A_SECOND / 5) == 0 && !server_gone)
      connections_update(&live->connections);
    if (!options->no_latency) watch_latency(live);
    show(live, call);
  }
  status_line_end();
  const bool saved = !options->save_state || host_save(live->host, options->save_state);
  end_notes();
  return server_gone ? complain("the JACK server has stopped") : saved;
}

bool run_live(const Options* options, const Bundle* bundle, const Sequence* input) {
  Live* live = &the_live;
  live->file = input;
  live->length_s = options->input ? input->end_s + options->tail_s : INFINITY;
  live->is_master = options->timebase;
  latest_init(&live->latest);
  (void)signal(SIGINT, interrupt);
  (void)signal(SIGTERM, interrupt);
  (void)signal(SIGHUP, interrupt);
  (void)signal(SIGPIPE, interrupt);

  // Wrong options are reported whether or not there is a server, so the plugin comes first.
  live->host = set_up_host(options, bundle, USUAL_RATE_HZ, false);
  live->client = live->host ? server_join(options) : NULL;
  if (live->client && jack_get_sample_rate(live->client) != USUAL_RATE_HZ) {
    host_free(live->host);
    live->host = set_up_host(options, bundle, jack_get_sample_rate(live->client), false);
  }
  const bool done = live->host && live->client && start(live, options) && play(live, options);
  if (live->client && !server_gone) jack_client_close(live->client);  // a dead server's can hang
  link_leader_end(live->link);
  if (server_gone) _exit(1);
  window_close(live->window);
  host_free(live->host);
  return done;
}
