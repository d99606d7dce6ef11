#include "app/rig/live.h"

#include <jack/midiport.h>
#include <lv2/atom/util.h>

#include "base/wall_clock.h"

// JACK's frame time shows the cycles that went on without us, exactly. It stands still while the
// server itself is held up, which only the monotonic clock can show.
static uint32_t lost_frames(Live* live, jack_nframes_t frames) {
  const Host* host = live->host;
  const jack_nframes_t now = jack_last_frame_time(live->client);
  const int32_t ahead = (int32_t)(now - live->expected_frame);
  const int64_t missed = live->in_time && ahead > 0 ? ahead : 0;
  live->in_time = !live->freewheeling;
  live->expected_frame = now + frames;
  if (!live->in_time) {
    live->dropouts = (DropoutWatch){0};
    return 0;
  }
  const double stalled_s =
      dropout_watch(&live->dropouts, wall_now_s(), (double)(host->frame + missed) / host->rate_hz,
                    frames / host->rate_hz);
  return (uint32_t)fmin((double)missed + round(stalled_s * host->rate_hz), INT32_MAX);
}

static void* buffer_of(const Live* live, ClientPort own, jack_nframes_t frames) {
  return jack_port_get_buffer(live->connections.ours[own], frames);
}

// The tempo of Link's other peers, or else of another timebase master; or 0.
static float others_bpm(const Live* live) {
  const float link_bpm = live->link ? link_leader_hint(live->link) : 0;
  if (link_bpm > 0 || live->is_master) return link_bpm;
  jack_position_t position;
  jack_transport_query(live->client, &position);
  return position.valid & JackPositionBBT ? (float)position.beats_per_minute : 0;
}

static void send_hint(Live* live) {
  const float bpm = others_bpm(live);
  if (bpm == 0 || bpm == live->host_bpm) return;
  live->host_bpm = bpm;
  host_send_tempo(live->host, bpm);
}

static void read_input(Live* live, jack_nframes_t frames) {
  Host* host = live->host;
  if (!live->connected) {
    live->start = host->frame + frames;
    return;
  }
  send_hint(live);
  if (live->window) window_deliver(live->window);
  void* buffer = buffer_of(live, CLIENT_MIDI_IN, frames);
  jack_midi_event_t event;
  for (uint32_t i = 0;
       i < jack_midi_get_event_count(buffer) && !jack_midi_event_get(&event, buffer, i); i++) {
    host_send_sequence(host, live->file, &live->next, live->start, host->frame + event.time);
    host_send_midi(host, event.time, event.buffer, event.size);
  }
  host_send_sequence(host, live->file, &live->next, live->start, host->frame + frames);
  if ((double)(host->frame - live->start) > live->length_s * host->rate_hz) live->played = true;
}

static void write_output(Live* live, jack_nframes_t frames) {
  const Host* host = live->host;
  void* buffer = buffer_of(live, CLIENT_MIDI_OUT, frames);
  jack_midi_clear_buffer(buffer);
  LV2_ATOM_SEQUENCE_FOREACH(host->midi_out, event) {
    const uint8_t* bytes = host_midi_bytes(host, event);
    if (bytes) {
      jack_midi_event_write(buffer, (jack_nframes_t)event->time.frames, bytes, event->body.size);
    }
  }
  for (int i = 0; i < host->outputs; i++) {
    memcpy(buffer_of(live, (ClientPort)(CLIENT_AUDIO_OUT + i), frames), host->out[i],
           frames * sizeof(float));
  }
}

// Peers make up for their own latency, so Link is given the time at which our sound is heard.
static void tell_link(const Live* live, jack_nframes_t frames, Latency latency) {
  NextBeat next_beat;
  if (!host_next_beat(live->host, &next_beat)) return;
  next_beat.ahead_s += latency.output_ms / 1000;
  const jack_time_t end_us =
      jack_frames_to_time(live->client, jack_last_frame_time(live->client) + frames);
  link_leader_tell(live->link, next_beat, end_us);
}

static void report(Live* live, jack_nframes_t frames, Latency latency) {
  Host* host = live->host;
  host_display(host, &live->display);
  if (live->link) tell_link(live, frames, latency);
  if (live->window) window_collect(live->window);
  Status status = host_status(host);
  status.mic_state = live->display.status.mic_state;
  live->reports[live->latest.writing] = (LiveReport){status, live->display.song};
  latest_publish(&live->latest);
  if (live->is_master) {
    const float lead_ms = *host_control(host, "lead_ms") + latency.input_ms + latency.output_ms;
    timebase_follow(&live->timebase, live->client, &status, lead_ms / 1000);
  }
}

int live_process(jack_nframes_t frames, void* data) {
  Live* live = data;
  Host* host = live->host;
  if (frames > LONGEST_BLOCK) return 1;
  const bool quitting = live->quitting;
  const Latency latency = live->latency;
  host_send_timing(host, (HostTiming){lost_frames(live, frames), latency});
  host_send_signal(host, host->uris.watch);
  if (live->link) host_send_signal(host, host->uris.next_beat);
  if (port_layout_has_sound(host->bundle->layout)) {
    memcpy(host->mic, buffer_of(live, CLIENT_MIC_IN, frames), frames * sizeof(float));
  }
  if (quitting) {
    host_silence(host, live->silenced_blocks);
  } else {
    read_input(live, frames);
  }
  *host_control(host, "freewheel") = live->in_time ? 0 : 1;
  host_run(host, frames);

  write_output(live, frames);
  report(live, frames, latency);
  if (quitting) live->silenced_blocks++;
  return 0;
}
