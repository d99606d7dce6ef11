#include "host-test/jack_host.h"

#include <jack/midiport.h>
#include <lv2/atom/util.h>
#include <unistd.h>

#include "base/wall_clock.h"
#include "host-test/complain.h"

enum { POLL_US = 10000, LONGEST_WAIT_US = 2000000, FADE_US = 400000 };

static const char* const PORT_NAMES[CLIENT_PORTS] = {"midi_in", "mic_in", "midi_out", "out_l",
                                                     "out_r",   "out_3",  "out_4",    "out_5",
                                                     "out_6",   "out_7",  "out_8"};

// JACK's frame time shows the cycles that went on without us, exactly. It stands still while the
// server itself is held up, which only the monotonic clock can show.
static uint32_t lost_frames(JackHost* jack, jack_nframes_t frames) {
  const Host* host = jack->host;
  const jack_nframes_t now = jack_last_frame_time(jack->client);
  const int32_t ahead = (int32_t)(now - jack->expected_frame);
  const int64_t missed = jack->in_time && ahead > 0 ? ahead : 0;
  jack->in_time = !jack->freewheeling;
  jack->expected_frame = now + frames;
  if (!jack->in_time) {
    jack->dropouts = (DropoutWatch){0};
    return 0;
  }
  const double stalled_s =
      dropout_watch(&jack->dropouts, wall_now_s(), (double)(host->frame + missed) / host->rate_hz,
                    frames / host->rate_hz);
  return (uint32_t)fmin((double)missed + round(stalled_s * host->rate_hz), INT32_MAX);
}

static void* buffer_of(const JackHost* jack, ClientPort port, jack_nframes_t frames) {
  return jack_port_get_buffer(jack->ports[port], frames);
}

static void read_midi(const JackHost* jack, jack_nframes_t frames) {
  Host* host = jack->host;
  const BlockHooks* hooks = &jack->hooks;
  void* buffer = buffer_of(jack, CLIENT_MIDI_IN, frames);
  jack_midi_event_t event;
  for (uint32_t i = 0;
       i < jack_midi_get_event_count(buffer) && !jack_midi_event_get(&event, buffer, i); i++) {
    if (hooks->send_midi_until) hooks->send_midi_until(hooks->context, host->frame + event.time);
    host_send_midi(host, event.time, event.buffer, event.size);
  }
  if (hooks->send_midi_until) hooks->send_midi_until(hooks->context, host->frame + frames);
}

static void write_output(const JackHost* jack, jack_nframes_t frames) {
  const Host* host = jack->host;
  void* buffer = buffer_of(jack, CLIENT_MIDI_OUT, frames);
  jack_midi_clear_buffer(buffer);
  LV2_ATOM_SEQUENCE_FOREACH(host->midi_out, event) {
    const uint8_t* bytes = host_midi_bytes(host, event);
    if (bytes) {
      jack_midi_event_write(buffer, (jack_nframes_t)event->time.frames, bytes, event->body.size);
    }
  }
  for (int i = 0; i < host->outputs; i++) {
    memcpy(buffer_of(jack, (ClientPort)(CLIENT_AUDIO_OUT + i), frames), host->out[i],
           frames * sizeof(float));
  }
}

static int process(jack_nframes_t frames, void* data) {
  JackHost* jack = data;
  Host* host = jack->host;
  if (frames > LONGEST_BLOCK) return 1;
  const bool quitting = jack->quitting;
  const bool listening = jack->listening && !quitting;
  const Latency latency = jack->latency;
  host_send_timing(host, (HostTiming){lost_frames(jack, frames), latency});
  if (jack->hooks.before) jack->hooks.before(jack->hooks.context, frames, listening);
  if (jack->ports[CLIENT_MIC_IN]) {
    memcpy(host->mic, buffer_of(jack, CLIENT_MIC_IN, frames), frames * sizeof(float));
  }
  if (listening) read_midi(jack, frames);
  if (quitting) host_silence(host, jack->silenced_blocks);
  *host_control(host, "freewheel") = jack->in_time ? 0 : 1;
  host_run(host, frames);

  write_output(jack, frames);
  if (jack->hooks.after) jack->hooks.after(jack->hooks.context, frames, latency);
  if (quitting) jack->silenced_blocks++;
  return 0;
}

static void lose_server(void* data) { ((JackHost*)data)->server_gone = true; }
static void set_freewheel(int starting, void* data) { ((JackHost*)data)->freewheeling = starting; }

static bool register_ports(JackHost* jack) {
  for (int i = 0; i < CLIENT_AUDIO_OUT + jack->host->outputs; i++) {
    const bool is_midi = i == CLIENT_MIDI_IN || i == CLIENT_MIDI_OUT;
    if (!is_midi && !jack->host->outputs) continue;
    jack->ports[i] = jack_port_register(
        jack->client, PORT_NAMES[i], is_midi ? JACK_DEFAULT_MIDI_TYPE : JACK_DEFAULT_AUDIO_TYPE,
        client_port_is_input((ClientPort)i) ? JackPortIsInput : JackPortIsOutput, 0);
    if (!jack->ports[i]) return false;
  }
  return true;
}

bool jack_host_start(JackHost* jack, Host* host, jack_client_t* client, BlockHooks hooks) {
  jack->host = host;
  jack->client = client;
  jack->hooks = hooks;
  jack_on_shutdown(client, lose_server, jack);
  jack_set_freewheel_callback(client, set_freewheel, jack);
  if (register_ports(jack) && !jack_set_process_callback(client, process, jack) &&
      !jack_activate(client)) {
    return true;
  }
  return complain("the JACK server would not start the client");
}

void jack_host_silence(JackHost* jack) {
  if (atomic_exchange(&jack->quitting, true) || !jack->listening) return;
  for (int waited_us = 0; waited_us < LONGEST_WAIT_US; waited_us += POLL_US) {
    if (jack->server_gone || jack->silenced_blocks > SILENCING_BLOCKS) break;
    usleep(POLL_US);
  }
  usleep(FADE_US);
}
