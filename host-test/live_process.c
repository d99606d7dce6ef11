#include "live_process.h"

#include <jack/midiport.h>
#include <lv2/atom/util.h>

#include "osc/wall_clock.h"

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

// Another master's tempo is the plugin's hint.
static void send_tempo(Live* live) {
  jack_position_t position;
  jack_transport_query(live->client, &position);
  if (!(position.valid & JackPositionBBT) || live->host_bpm == (float)position.beats_per_minute) {
    return;
  }
  live->host_bpm = (float)position.beats_per_minute;
  host_send_tempo(live->host, live->host_bpm);
}

static void read_input(Live* live, jack_nframes_t frames) {
  Host* host = live->host;
  if (!live->connected) {
    live->start = host->frame + frames;
    return;
  }
  if (!live->is_master) send_tempo(live);
  void* buffer = jack_port_get_buffer(live->in, frames);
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
  void* buffer = jack_port_get_buffer(live->out, frames);
  jack_midi_clear_buffer(buffer);
  LV2_ATOM_SEQUENCE_FOREACH(host->midi_out, event) {
    const uint8_t* bytes = host_midi_bytes(host, event);
    if (bytes) {
      jack_midi_event_write(buffer, (jack_nframes_t)event->time.frames, bytes, event->body.size);
    }
  }
  host_display(host, &live->display);
  if (!live->speakers[0]) return;
  memcpy(jack_port_get_buffer(live->speakers[0], frames), host->left, frames * sizeof(float));
  memcpy(jack_port_get_buffer(live->speakers[1], frames), host->right, frames * sizeof(float));
}

int live_process(jack_nframes_t frames, void* data) {
  Live* live = data;
  Host* host = live->host;
  if (frames > LONGEST_BLOCK) return 1;
  const bool quitting = live->quitting;
  const Latency latency = live->latency;
  host_send_timing(host, (HostTiming){lost_frames(live, frames), latency});
  host_send_signal(host, host->uris.watch);
  if (live->mic) memcpy(host->mic, jack_port_get_buffer(live->mic, frames), frames * sizeof(float));
  if (quitting) {
    host_silence(host, live->silenced_blocks);
  } else {
    read_input(live, frames);
  }
  *host_control(host, "freewheel") = live->in_time ? 0 : 1;
  host_run(host, frames);

  write_output(live, frames);
  Status status = host_status(host);
  status.mic_state = live->display.status.mic_state;
  live->reports[live->latest.writing] = (LiveReport){status, live->display.programme};
  latest_publish(&live->latest);
  if (live->is_master) {
    const float lead_ms = *host_control(host, "lead_ms") + latency.input_ms + latency.output_ms;
    timebase_follow(&live->timebase, live->client, &status, lead_ms / 1000);
  }
  if (quitting) live->silenced_blocks++;
  return 0;
}
