#include "live_process.h"

#include <jack/midiport.h>
#include <lv2/atom/util.h>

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

int live_process(jack_nframes_t frames, void* data) {
  Live* live = data;
  Host* host = live->host;
  const bool quitting = live->quitting;
  if (quitting) {
    host_silence(host, live->silenced_blocks);
  } else {
    read_input(live, frames);
  }
  *host_control(host, "freewheel") = live->freewheeling ? 1 : 0;
  host_run(host, frames);

  void* buffer = jack_port_get_buffer(live->out, frames);
  jack_midi_clear_buffer(buffer);
  LV2_ATOM_SEQUENCE_FOREACH(host->midi_out, event) {
    jack_midi_event_write(buffer, (jack_nframes_t)event->time.frames, (const uint8_t*)(event + 1),
                          event->body.size);
  }
  const Status status = live->statuses[live->latest.writing] = host_status(host);
  latest_publish(&live->latest);
  if (live->is_master) {
    timebase_follow(&live->timebase, live->client, &status,
                    (int)*host_control(host, "beats_per_bar"),
                    *host_control(host, "lead_ms") / 1000);
  }
  if (quitting) live->silenced_blocks++;
  return 0;
}
