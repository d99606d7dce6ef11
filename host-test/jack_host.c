#include "host-test/jack_host.h"

#include <jack/midiport.h>
#include <lv2/atom/util.h>
#include <unistd.h>

#include "host-test/complain.h"
#include "system/wall_clock.h"

enum { POLL_US = 10000, LONGEST_WAIT_US = 2000000, FADE_US = 400000 };
static const double CLOCKS_APART_S = 0.02;  // beyond a block, when both tell of the same loss

static const char* const PORT_NAMES[CLIENT_PORTS] = {"midi_in", "mic_in", "midi_out", "out_l",
                                                     "out_r",   "out_3",  "out_4",    "out_5",
                                                     "out_6",   "out_7",  "out_8"};

// How a cycle of the server's lies against a block of the plugin's.
typedef struct {
  jack_nframes_t cycle;
  uint32_t frames;
  double ratio;  // of the plugin's rate to the server's
} Block;

// JACK's frame time shows the cycles that went on without us, exactly. But it stands still while
// the server itself is held up, and jumps when PipeWire goes over to another sound card's count.
// Only the monotonic clock can show either.
static double lost_frames(JackHost* jack, Block block) {
  const Host* host = jack->host;
  const jack_nframes_t frame_time = jack_last_frame_time(jack->client);
  const int32_t jump = jack->in_time ? (int32_t)(frame_time - jack->expected_frame) : 0;
  jack->in_time = !jack->freewheeling;
  jack->expected_frame = frame_time + block.cycle;
  if (!jack->in_time) {
    jack->dropouts = (DropoutWatch){0};
    return 0;
  }
  const double now_s = wall_now_s();
  const double start_s = (double)host->frame / host->rate_hz;
  const double length_s = block.frames / host->rate_hz;
  const double jump_s = jump * block.ratio / host->rate_hz;
  const double late_s = dropout_lateness_s(&jack->dropouts, now_s, start_s, length_s);
  const double missed_s = jump > 0 && jump_s < late_s + length_s + CLOCKS_APART_S ? jump_s : 0;
  const double stalled_s = dropout_watch(&jack->dropouts, now_s, start_s + missed_s, length_s);
  return round((missed_s + stalled_s) * host->rate_hz);
}

// Tells the plugin of any time that was lost. So is what does not fit in a block.
static Block begin_block(JackHost* jack, jack_nframes_t cycle, Latency latency) {
  Block block = {.cycle = cycle, .ratio = jack->host->rate_hz / jack_get_sample_rate(jack->client)};
  jack->owed_frames += cycle * block.ratio;
  const double frames = floor(jack->owed_frames);
  jack->owed_frames -= frames;
  block.frames = (uint32_t)fmin(frames, LONGEST_BLOCK);
  const double lost = lost_frames(jack, block) + frames - block.frames;
  host_send_timing(jack->host, (HostTiming){(uint32_t)fmin(lost, INT32_MAX), latency});
  return block;
}

static void* buffer_of(const JackHost* jack, ClientPort port, Block block) {
  return jack_port_get_buffer(jack->ports[port], block.cycle);
}

// An event's offset, in a block of so many frames at another rate.
static uint32_t offset_in(uint32_t frames, double offset) {
  return (uint32_t)clamp(offset, 0, fmax(frames - 1.0, 0));
}

static void read_midi(const JackHost* jack, Block block) {
  Host* host = jack->host;
  const BlockHooks* hooks = &jack->hooks;
  void* buffer = buffer_of(jack, CLIENT_MIDI_IN, block);
  jack_midi_event_t event;
  for (uint32_t i = 0;
       i < jack_midi_get_event_count(buffer) && !jack_midi_event_get(&event, buffer, i); i++) {
    const uint32_t offset = offset_in(block.frames, event.time * block.ratio);
    if (hooks->send_midi_until) hooks->send_midi_until(hooks->context, host->frame + offset);
    host_send_midi(host, offset, event.buffer, event.size);
  }
  if (hooks->send_midi_until) hooks->send_midi_until(hooks->context, host->frame + block.frames);
}

static void write_output(JackHost* jack, Block block) {
  const Host* host = jack->host;
  void* buffer = buffer_of(jack, CLIENT_MIDI_OUT, block);
  jack_midi_clear_buffer(buffer);
  LV2_ATOM_SEQUENCE_FOREACH(host->midi_out, event) {
    const uint8_t* bytes = host_midi_bytes(host, event);
    const uint32_t offset = offset_in(block.cycle, (double)event->time.frames / block.ratio);
    if (bytes) jack_midi_event_write(buffer, offset, bytes, event->body.size);
  }
  for (int i = 0; i < host->outputs; i++) {
    const ClientPort port = (ClientPort)(CLIENT_AUDIO_OUT + i);
    resampler_run(&jack->resamplers[port], 1 / block.ratio, host->out[i], block.frames,
                  buffer_of(jack, port, block), block.cycle);
  }
}

static int process(jack_nframes_t cycle, void* data) {
  JackHost* jack = data;
  Host* host = jack->host;
  if (cycle > LONGEST_BLOCK) return 1;
  const bool quitting = jack->quitting;
  const bool listening = jack->listening && !quitting;
  const Latency latency = jack->latency;
  const Block block = begin_block(jack, cycle, latency);
  if (jack->hooks.before) jack->hooks.before(jack->hooks.context, listening);
  if (jack->ports[CLIENT_MIC_IN]) {
    resampler_run(&jack->resamplers[CLIENT_MIC_IN], block.ratio,
                  buffer_of(jack, CLIENT_MIC_IN, block), cycle, host->mic, block.frames);
  }
  if (listening) read_midi(jack, block);
  if (quitting) host_silence(host, jack->silenced_blocks);
  *host_control(host, "freewheel") = jack->in_time ? 0 : 1;
  host_run(host, block.frames);

  if (jack->hooks.after) jack->hooks.after(jack->hooks.context, block.frames, latency);
  write_output(jack, block);
  if (quitting) jack->silenced_blocks++;
  return 0;
}

static void lose_server(void* data) { ((JackHost*)data)->server_gone = true; }
static void set_freewheel(int starting, void* data) { ((JackHost*)data)->freewheeling = starting; }

static bool register_ports(JackHost* jack) {
  for (int i = 0; i < CLIENT_AUDIO_OUT + jack->host->outputs; i++) {
    const bool is_midi = client_port_is_midi((ClientPort)i);
    if (!is_midi && !jack->host->outputs) continue;
    jack->ports[i] = jack_port_register(
        jack->client, PORT_NAMES[i], is_midi ? JACK_DEFAULT_MIDI_TYPE : JACK_DEFAULT_AUDIO_TYPE,
        client_port_is_input((ClientPort)i) ? JackPortIsInput : JackPortIsOutput, 0);
    if (!jack->ports[i] || (!is_midi && !resampler_init(&jack->resamplers[i]))) return false;
  }
  return true;
}

bool jack_host_start(JackHost* jack, Host* host, jack_client_t* client, BlockHooks hooks) {
  jack->host = host;
  jack->client = client;
  jack->hooks = hooks;
  if (!worker_start_thread(&host->worker, host->instance)) {
    return complain("cannot start a thread to load clips");
  }
  jack_on_shutdown(client, lose_server, jack);
  jack_set_freewheel_callback(client, set_freewheel, jack);
  if (register_ports(jack) && !jack_set_process_callback(client, process, jack) &&
      !jack_activate(client)) {
    return true;
  }
  return complain("the JACK server would not start the client");
}

void jack_host_free(JackHost* jack) {
  for (int i = 0; i < CLIENT_PORTS; i++) resampler_free(&jack->resamplers[i]);
}

void jack_host_silence(JackHost* jack) {
  if (atomic_exchange(&jack->quitting, true) || !jack->listening) return;
  for (int waited_us = 0; waited_us < LONGEST_WAIT_US; waited_us += POLL_US) {
    if (jack->server_gone || jack->silenced_blocks > SILENCING_BLOCKS) break;
    usleep(POLL_US);
  }
  usleep(FADE_US);
}
