#include "app/jack/latency.h"

static const float NOT_CONNECTED = -1;

static jack_nframes_t stated_frames(jack_port_t* port, bool inward) {
  jack_latency_range_t range = {0, 0};
  jack_port_get_latency_range(port, inward ? JackCaptureLatency : JackPlaybackLatency, &range);
  return range.max;
}

// Hardware MIDI takes a period each way, though `jackd -X seq` states none.
static float latency_ms(const JackClient* jack, ClientPort own) {
  jack_port_t* port = jack->ports[own];
  const char** partners = port ? jack_port_get_all_connections(jack->client, port) : NULL;
  if (!partners) return NOT_CONNECTED;
  const bool inward = client_port_is_input(own);
  double frames = stated_frames(port, inward);
  for (const char** name = partners; client_port_is_midi(own) && *name; name++) {
    jack_port_t* other = jack_port_by_name(jack->client, *name);
    if (other && jack_port_flags(other) & JackPortIsPhysical && !stated_frames(other, inward)) {
      frames = fmax(frames, jack_get_buffer_size(jack->client));
    }
  }
  jack_free((void*)partners);
  return (float)(1000 * frames / jack_get_sample_rate(jack->client));
}

RigLatency latency_measure(const JackClient* jack) {
  const float midi_ms = latency_ms(jack, CLIENT_MIDI_OUT);
  float audio_ms = NOT_CONNECTED;
  for (int i = 0; i < jack->live->playback->outputs; i++) {
    audio_ms = fmaxf(audio_ms, latency_ms(jack, (ClientPort)(CLIENT_AUDIO_OUT + i)));
  }
  const float input_ms = fmaxf(latency_ms(jack, CLIENT_MIDI_IN), latency_ms(jack, CLIENT_MIC_IN));
  const Latency slowest = latency_limited((Latency){input_ms, fmaxf(midi_ms, audio_ms)});
  return (RigLatency){slowest, midi_ms < 0 ? 0 : fmaxf(slowest.output_ms - midi_ms, 0),
                      audio_ms < 0 ? 0 : fmaxf(slowest.output_ms - audio_ms, 0)};
}
