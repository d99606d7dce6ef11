#include "app/jack/client.h"

#include <jack/midiport.h>

#include "app/system/program.h"

static const double POLL_S = 0.01, LONGEST_SILENCING_S = 2, FADE_S = 0.4;
static const double CLOCKS_APART_S = 0.02;  // beyond a block, when both tell of the same loss

static const char* const PORT_NAMES[CLIENT_PORTS] = {"midi_in", "mic_in", "midi_out", "out_l",
                                                     "out_r",   "out_3",  "out_4",    "out_5",
                                                     "out_6",   "out_7",  "out_8"};

// How a cycle of the server's lies against a block of the processor's.
typedef struct {
  jack_nframes_t cycle;
  uint32_t frames;
  uint32_t lost_frames;  // before it, with whatever does not fit in a block
  double ratio;          // of the processor's rate to the server's
} CycleSpan;

// JACK's frame time shows the cycles that went on without us, exactly. But it stands still while
// the server itself is held up, and jumps when PipeWire goes over to another sound card's count.
// Only the monotonic clock can show either.
static double lost_frames(JackClient* jack, CycleSpan span) {
  const Playback* playback = jack->live->playback;
  const jack_nframes_t frame_time = jack_last_frame_time(jack->client);
  const int32_t jump = jack->in_time ? (int32_t)(frame_time - jack->expected_frame) : 0;
  jack->in_time = !jack->freewheeling;
  jack->expected_frame = frame_time + span.cycle;
  if (!jack->in_time) {
    jack->dropouts = (DropoutWatch){0};
    return 0;
  }
  const double now_s = wall_now_s();
  const double start_s = (double)playback->frame / playback->rate_hz;
  const double length_s = span.frames / playback->rate_hz;
  const double jump_s = jump * span.ratio / playback->rate_hz;
  const double late_s = dropout_lateness_s(&jack->dropouts, now_s, start_s, length_s);
  const double missed_s = jump > 0 && jump_s < late_s + length_s + CLOCKS_APART_S ? jump_s : 0;
  const double stalled_s = dropout_watch(&jack->dropouts, now_s, start_s + missed_s, length_s);
  return round((missed_s + stalled_s) * playback->rate_hz);
}

static CycleSpan measure_span(JackClient* jack, jack_nframes_t cycle) {
  CycleSpan span = {.cycle = cycle,
                    .ratio = jack->live->playback->rate_hz / jack_get_sample_rate(jack->client)};
  jack->owed_frames += cycle * span.ratio;
  const double frames = floor(jack->owed_frames);
  jack->owed_frames -= frames;
  span.frames = (uint32_t)fmin(frames, LONGEST_BLOCK);
  span.lost_frames = (uint32_t)fmin(lost_frames(jack, span) + frames - span.frames, INT32_MAX);
  return span;
}

static void* buffer_of(const JackClient* jack, ClientPort port, CycleSpan span) {
  return jack_port_get_buffer(jack->ports[port], span.cycle);
}

// An event's offset, in a block of so many frames at another rate.
static uint32_t offset_in(uint32_t frames, double offset) {
  return (uint32_t)clamp(offset, 0, fmax(frames - 1.0, 0));
}

// The tempo of Link's other peers, or else of another timebase master; or 0.
static float others_bpm(const JackClient* jack) {
  const float link_bpm = jack->link ? link_leader_hint(jack->link) : 0;
  if (link_bpm > 0 || jack->is_master) return link_bpm;
  jack_position_t position;
  jack_transport_query(jack->client, &position);
  return position.valid & JackPositionBBT ? (float)position.beats_per_minute : 0;
}

static void hint_tempo(JackClient* jack) {
  const float bpm = others_bpm(jack);
  if (bpm == 0 || bpm == jack->others_bpm) return;
  jack->others_bpm = bpm;
  engine_hint_tempo(jack->live->playback->processor.session.engine, bpm);
}

static void read_midi(const JackClient* jack, CycleSpan span) {
  void* buffer = buffer_of(jack, CLIENT_MIDI_IN, span);
  jack_midi_event_t event;
  for (uint32_t i = 0;
       i < jack_midi_get_event_count(buffer) && !jack_midi_event_get(&event, buffer, i); i++) {
    live_hear(jack->live, offset_in(span.frames, event.time * span.ratio), event.buffer,
              event.size);
  }
}

// jack_frames_to_time() would give the cycle's end as well, but PipeWire 0.3 has it wrong after
// 2^32 frames.
static void end_block(JackClient* jack) {
  Live* live = jack->live;
  jack_time_t end_us = jack_get_time();
  jack_get_cycle_times(jack->client, &(jack_nframes_t){0}, &(jack_time_t){0}, &end_us, &(float){0});
  live_end(live, wall_now_s() + (double)(int64_t)(end_us - jack_get_time()) / 1e6);
  if (jack->link) link_leader_tell(jack->link, live->report.next_beat, end_us);
  if (!jack->is_master) return;
  const Latency latency = live->latency;
  const float lead_ms =
      live->playback->processor.controls.lead_ms + latency.input_ms + latency.output_ms;
  timebase_follow(&jack->timebase, jack->client, &live->report.status, lead_ms / 1000);
}

static void write_output(JackClient* jack, CycleSpan span) {
  const Playback* playback = jack->live->playback;
  void* buffer = buffer_of(jack, CLIENT_MIDI_OUT, span);
  jack_midi_clear_buffer(buffer);
  for (const BlockEvent* event = playback->midi_out.first;
       event < event_buffer_end(&playback->midi_out); event = block_event_next(event)) {
    jack_midi_event_write(buffer, offset_in(span.cycle, (double)event->frame / span.ratio),
                          block_event_bytes(event), event->size);
  }
  for (int i = 0; i < playback->outputs; i++) {
    const ClientPort port = (ClientPort)(CLIENT_AUDIO_OUT + i);
    resampler_run(&jack->resamplers[port], 1 / span.ratio, playback->out[i], span.frames,
                  buffer_of(jack, port, span), span.cycle);
  }
}

static int process(jack_nframes_t cycle, void* data) {
  JackClient* jack = data;
  if (cycle > LONGEST_BLOCK) return 1;
  if (!jack->thread) jack->thread = program_thread_id();
  const CycleSpan span = measure_span(jack, cycle);
  if (jack->ports[CLIENT_MIC_IN]) {
    resampler_run(&jack->resamplers[CLIENT_MIC_IN], span.ratio,
                  buffer_of(jack, CLIENT_MIC_IN, span), cycle, jack->live->playback->mic,
                  span.frames);
  }
  live_begin(jack->live, span.frames, span.lost_frames, !jack->in_time);
  hint_tempo(jack);
  read_midi(jack, span);
  end_block(jack);
  write_output(jack, span);
  return 0;
}

static void lose_server(void* data) { ((JackClient*)data)->server_gone = true; }

static void set_freewheel(int starting, void* data) {
  ((JackClient*)data)->freewheeling = starting;
}

static bool register_ports(JackClient* jack) {
  const int outputs = jack->live->playback->outputs;
  for (int i = 0; i < CLIENT_AUDIO_OUT + outputs; i++) {
    const bool is_midi = client_port_is_midi((ClientPort)i);
    if (!is_midi && !outputs) continue;
    jack->ports[i] = jack_port_register(
        jack->client, PORT_NAMES[i], is_midi ? JACK_DEFAULT_MIDI_TYPE : JACK_DEFAULT_AUDIO_TYPE,
        client_port_is_input((ClientPort)i) ? JackPortIsInput : JackPortIsOutput, 0);
    if (!jack->ports[i] || (!is_midi && !resampler_init(&jack->resamplers[i]))) return false;
  }
  return true;
}

bool client_start(JackClient* jack, Error* error) {
  jack_client_t* client = jack->client;
  jack_on_shutdown(client, lose_server, jack);
  jack_set_freewheel_callback(client, set_freewheel, jack);
  if (!register_ports(jack) || jack_set_process_callback(client, process, jack) ||
      jack_activate(client)) {
    return fail(error, "the JACK server would not start the client");
  }
  return !jack->is_master ||
         !jack_set_timebase_callback(client, 0, timebase_report, &jack->timebase) ||
         fail(error, "cannot become the JACK timebase master");
}

void client_silence(JackClient* jack) {
  Live* live = jack->live;
  if (atomic_exchange(&live->quitting, true)) return;
  const double end_s = wall_now_s() + LONGEST_SILENCING_S;
  while (!jack->server_gone && live->silenced_blocks <= SILENCING_BLOCKS && wall_now_s() < end_s) {
    program_sleep(POLL_S);
  }
  program_sleep(FADE_S);
}

void client_close(JackClient* jack) {
  if (jack->client) jack_client_close(jack->client);
  jack->client = NULL;
  for (int i = 0; i < CLIENT_PORTS; i++) resampler_free(&jack->resamplers[i]);
}
