#include "app/rig/live_block.h"

#include <jack/midiport.h>

#include "app/system/program.h"
#include "base/text.h"
#include "system/wall_clock.h"

// The tempo of Link's other peers, or else of another timebase master; or 0.
static float others_bpm(const LiveBlock* live) {
  const float link_bpm = live->link ? link_leader_hint(live->link) : 0;
  if (link_bpm > 0 || live->is_master) return link_bpm;
  jack_position_t position;
  jack_transport_query(live->client, &position);
  return position.valid & JackPositionBBT ? (float)position.beats_per_minute : 0;
}

static void send_hint(LiveBlock* live) {
  const float bpm = others_bpm(live);
  if (bpm == 0 || bpm == live->host_bpm) return;
  live->host_bpm = bpm;
  host_send_tempo(live->host, bpm);
}

static void begin_block(void* context, bool listening) {
  LiveBlock* live = context;
  Host* host = live->host;
  if (!live->thread) live->thread = program_thread_id();
  host_send_signal(host, host->uris.watch);
  if (live->link || live->remote) host_send_signal(host, host->uris.next_beat);
  if (!listening) return;
  if (live->file) take_start(&live->takes, host, live->file, 0, live->jack->latency);
  live->file = NULL;
  send_hint(live);
  if (live->window) window_deliver(live->window);
  if (live->remote) remote_deliver(live->remote, host, &live->takes, live->jack->latency);
  if ((double)(host->frame - live->takes.start) > live->length_s * host->rate_hz) {
    live->played = true;
  }
}

static void send_take_until(void* context, int64_t frame) {
  LiveBlock* live = context;
  take_send_until(&live->takes, live->host, frame);
}

// Link's peers and screens make up for their own latency, so they get the time at which our sound
// is heard. jack_frames_to_time() would do as well, but PipeWire 0.3 has it wrong after 2^32
// frames.
static void note_next_beat(LiveBlock* live, Latency latency) {
  NextBeat next_beat;
  jack_time_t start_us = 0;
  jack_time_t end_us = 0;
  if (!host_next_beat(live->host, &next_beat) ||
      jack_get_cycle_times(live->client, &(jack_nframes_t){0}, &start_us, &end_us, &(float){0})) {
    return;
  }
  next_beat.ahead_s += latency.output_ms / 1000;
  if (live->link) link_leader_tell(live->link, next_beat, end_us);
  live->report.next_beat = next_beat;
  live->report.heard_s =
      wall_now_s() + (double)(int64_t)(end_us - jack_get_time()) / 1e6 + next_beat.ahead_s;
}

static void note_display(LiveBlock* live) {
  LiveReport* report = &live->report;
  const Readout* display = &report->display;
  if (!host_display(live->host, &report->display)) return;
  if (live->remote) remote_follow(live->host, display);
  for (const Mark* mark = display->marks; mark < display->marks + display->mark_count; mark++) {
    if (!mark->predicted) report->recent_hits[report->hits++ % RECENT_HITS] = *mark;
  }
}

static void publish(LiveBlock* live, Latency latency) {
  Host* host = live->host;
  LiveReport* report = &live->report;
  note_display(live);
  note_next_beat(live, latency);
  if (live->window) window_collect(live->window);
  const char* error = host_text(host, TEXT_ERROR);
  if (error) text_copy(report->error.text, LOAD_ERROR_SIZE, error);
  report->status = host_status(host);
  report->status.mic_state = report->display.status.mic_state;
  report->late_presses = live->remote ? live->remote->late_presses : 0;
  report->has_drummer = live->takes.take && live->takes.take->midi.count;
  live->reports[live->latest.writing] = *report;
  latest_publish(&live->latest);
  if (live->is_master) {
    const float lead_ms = *host_control(host, "lead_ms") + latency.input_ms + latency.output_ms;
    timebase_follow(&live->timebase, live->client, &report->status, lead_ms / 1000);
  }
}

static bool has_just_come_in(void* context, Message note) {
  const LiveBlock* live = context;
  void* buffer =
      jack_port_get_buffer(live->jack->ports[CLIENT_MIDI_IN], jack_get_buffer_size(live->client));
  jack_midi_event_t event;
  for (uint32_t i = 0;
       i < jack_midi_get_event_count(buffer) && !jack_midi_event_get(&event, buffer, i); i++) {
    if (event.size == sizeof note && !memcmp(event.buffer, &note, sizeof note)) return true;
  }
  return false;
}

static void end_block(void* context, uint32_t frames, Latency latency) {
  LiveBlock* live = context;
  publish(live, latency);
  take_sound(&live->takes, live->host, frames);
  output_delay_sound(&live->delay, live->host, frames, live->audio_delay_ms);
  output_delay_midi(&live->delay, live->host, frames, live->midi_delay_ms, has_just_come_in, live);
}

BlockHooks live_block_hooks(LiveBlock* live) {
  latest_init(&live->latest);
  return (BlockHooks){live, begin_block, send_take_until, end_block};
}
