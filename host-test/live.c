// `forebeat run`: the JACK client's set-up, and its main thread.
#include <errno.h>
#include <signal.h>
#include <unistd.h>

#include "commands.h"
#include "complain.h"
#include "live_line.h"
#include "live_process.h"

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

// libjack prints several lines for each failure, none of which names the cause.
static void ignore(const char* message) { (void)message; }

static bool open_client(Live* live, const Options* options) {
  jack_set_error_function(ignore);
  jack_set_info_function(ignore);
  if (!*options->name || (int)strlen(options->name) >= jack_client_name_size() - 1) {
    return complain("--name must have 1 to %d characters", jack_client_name_size() - 2);
  }
  jack_status_t status = 0;
  live->client =
      jack_client_open(options->name, JackNoStartServer | (options->server ? JackServerName : 0),
                       &status, options->server);
  if (live->client) return true;
  if (!(status & JackServerFailed)) {
    return complain("the JACK server refused the client \"%s\"", options->name);
  }
  return complain("no JACK server%s%s is running", options->server ? " named " : "",
                  options->server ? options->server : "");
}

static bool is_audio(const Live* live, const char* name) {
  const jack_port_t* port = jack_port_by_name(live->client, name);
  return live->speakers[0] && port && !strcmp(jack_port_type(port), JACK_DEFAULT_AUDIO_TYPE);
}

static bool join(Live* live, const jack_port_t* ours, const char* other) {
  if (!jack_port_by_name(live->client, other)) {
    return complain("JACK has no port \"%s\"; jack_lsp lists them", other);
  }
  const bool to_input = jack_port_flags(ours) & JackPortIsInput;
  const char* output = ours == live->mic ? "an audio output" : "a MIDI output";
  const int error = to_input ? jack_connect(live->client, other, jack_port_name(ours))
                             : jack_connect(live->client, jack_port_name(ours), other);
  return !error || error == EEXIST ||
         complain("cannot connect \"%s\": it must be %s", other, to_input ? output : "an input");
}

// Audio ports get left and right in turn, and a single one gets both.
static bool connect_ports(Live* live, const Options* options) {
  const List* outs = &options->destinations;
  const char* speaker = NULL;
  int speakers = 0;
  for (int i = 0; i < options->sources.count; i++) {
    if (!join(live, live->in, options->sources.items[i])) return false;
  }
  for (int i = 0; i < options->microphones.count; i++) {
    if (!live->mic) return complain("--mic needs Forebeat Stage, which was left out of this build");
    if (!join(live, live->mic, options->microphones.items[i])) return false;
  }
  for (int i = 0; i < outs->count; i++) {
    const bool audio = is_audio(live, outs->items[i]);
    if (audio) speaker = outs->items[i];
    if (!join(live, audio ? live->speakers[speakers++ % 2] : live->out, outs->items[i])) {
      return false;
    }
  }
  return speakers != 1 || join(live, live->speakers[1], speaker);
}

static float latency_ms(const Live* live, jack_port_t* port, jack_latency_callback_mode_t mode) {
  jack_latency_range_t range = {0, 0};
  if (port) jack_port_get_latency_range(port, mode, &range);
  return (float)(1000.0 * range.max / live->host->rate_hz);
}

// It changes with the connections, and with the server's buffer.
static void watch_latency(Live* live) {
  const Latency old = live->latency;
  const float output_ms = fmaxf(latency_ms(live, live->out, JackPlaybackLatency),
                                latency_ms(live, live->speakers[0], JackPlaybackLatency));
  const float input_ms = fmaxf(latency_ms(live, live->in, JackCaptureLatency),
                               latency_ms(live, live->mic, JackCaptureLatency));
  const Latency now = latency_limited((Latency){input_ms, output_ms});
  if (now.input_ms == old.input_ms && now.output_ms == old.output_ms) return;
  live->latency = now;
  live_line_lead(*host_control(live->host, "lead_ms"), now);
}

static bool register_ports(Live* live) {
  jack_client_t* client = live->client;
  live->in = jack_port_register(client, "midi_in", JACK_DEFAULT_MIDI_TYPE, JackPortIsInput, 0);
  live->out = jack_port_register(client, "midi_out", JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput, 0);
  if (!live->in || !live->out) return false;
  if (!live->host->bundle->edition->has_sound) return true;
  live->mic = jack_port_register(client, "mic_in", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
  for (int i = 0; i < COUNT_OF(live->speakers); i++) {
    live->speakers[i] = jack_port_register(client, i ? "out_r" : "out_l", JACK_DEFAULT_AUDIO_TYPE,
                                           JackPortIsOutput, 0);
  }
  return live->mic && live->speakers[0] && live->speakers[1];
}

static bool start(Live* live, const Options* options) {
  if (options->save_state && !host_can_save(options->save_state)) {
    return false;  // now, not after the gig
  }
  jack_client_t* client = live->client;
  jack_on_shutdown(client, lose_server, NULL);
  jack_set_freewheel_callback(client, set_freewheel, live);
  if (!register_ports(live) || jack_set_process_callback(client, live_process, live) ||
      jack_activate(client)) {
    return complain("the JACK server would not start the client");
  }
  if (live->is_master && jack_set_timebase_callback(client, 0, timebase_report, &live->timebase)) {
    return complain("cannot become the JACK timebase master");
  }
  if (!connect_ports(live, options)) return false;
  usleep(2 * (useconds_t)(1e6 * jack_get_buffer_size(client) /
                          live->host->rate_hz));  // connections take a cycle
  if (!options->no_latency) watch_latency(live);
  live->connected = true;
  return true;
}

static bool play(Live* live, const Options* options) {
  for (unsigned call = 0; !interrupted && !server_gone && !live->played; call++) {
    usleep(1000000 / LIVE_LINES_A_SECOND);
    host_work(live->host);
    if (!options->no_latency) watch_latency(live);
    latest_fetch(&live->latest);
    live_line_programme(&live->reports[live->latest.reading].programme);
    live_line_show(&live->reports[live->latest.reading].status, call);
  }
  live_line_end();
  const bool saved = !options->save_state || host_save(live->host, options->save_state);
  live->quitting = true;
  for (int wait = 0; wait < 200 && !server_gone && live->silenced_blocks <= SILENCING_BLOCKS;
       wait++) {
    usleep(10000);
  }
  usleep(400000);  // for the sound to fade
  return server_gone ? complain("the JACK server has stopped") : saved;
}

bool run_live(const Options* options, const Bundle* bundle, const Sequence* input) {
  static Live live;  // a dead server's threads may still look at it while the program exits
  live.file = input;
  live.length_s = options->input ? input->end_s + options->tail_s : INFINITY;
  live.is_master = options->timebase;
  latest_init(&live.latest);
  (void)signal(SIGINT, interrupt);
  (void)signal(SIGTERM, interrupt);
  (void)signal(SIGHUP, interrupt);
  (void)signal(SIGPIPE, interrupt);

  // Wrong options are reported whether or not there is a server, so the plugin comes first.
  live.host = options_host(options, bundle, USUAL_RATE_HZ, false);
  if (live.host && open_client(&live, options) &&
      jack_get_sample_rate(live.client) != USUAL_RATE_HZ) {
    host_free(live.host);
    live.host = options_host(options, bundle, jack_get_sample_rate(live.client), false);
  }
  const bool done = live.host && live.client && start(&live, options) && play(&live, options);
  if (server_gone) _exit(1);  // closing a client of a dead server can hang
  if (live.client) jack_client_close(live.client);
  host_free(live.host);
  return done;
}
