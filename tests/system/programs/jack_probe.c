// A second JACK client, which prints what it sees until its standard input closes:
//
//   midi FRAME BYTE...
//   transport FRAME BAR BEAT PHASE BEATS_A_BAR BPM TRANSPORT_FRAME
//   sound FRAME         where the audio at its port `audio_in` rises out of silence
//   pitch FRAME HZ      of that audio, in each cycle that it sounds all through
//
//   jack-probe [CAPTURE PLAYBACK]   the latency, in frames, of its MIDI ports `out` and `in`
//
// A number on standard input changes the server's buffer size. jack_bufsize would also leave, and
// so have the latencies worked out again.
#include <jack/jack.h>
#include <jack/midiport.h>
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/handoff.h"

enum { QUEUE_SIZE = 4096, SILENT_FRAMES = 480 };

typedef struct {
  enum { SAW_MIDI, SAW_TRANSPORT, SAW_SOUND, SAW_PITCH } kind;
  jack_nframes_t frame;
  jack_position_t position;
  double hz;
  size_t size;
  jack_midi_data_t bytes[3];
} Sighting;

static jack_client_t* client;
static jack_port_t *in, *out, *audio_in;
static jack_nframes_t capture_frames, playback_frames;
static Ring queue;
static Sighting sightings[QUEUE_SIZE];

static void report(Sighting sighting) {
  const int i = ring_back(&queue, QUEUE_SIZE);
  if (i < 0) return;
  sightings[i] = sighting;
  ring_push(&queue);
}

static void listen_for_sound(jack_nframes_t start, jack_nframes_t frames) {
  static jack_nframes_t silent = SILENT_FRAMES;
  const float* samples = jack_port_get_buffer(audio_in, frames);
  for (jack_nframes_t i = 0; i < frames; i++) {
    const bool sounds = fabsf(samples[i]) > 0.01F;
    if (sounds && silent >= SILENT_FRAMES) {
      report((Sighting){.kind = SAW_SOUND, .frame = start + i});
    }
    silent = sounds ? 0 : silent + 1;
  }
}

// By the rising zero crossings, but not those of a transform's rounding errors.
static void listen_for_pitch(jack_nframes_t start, jack_nframes_t frames) {
  const float* samples = jack_port_get_buffer(audio_in, frames);
  jack_nframes_t first = 0;
  jack_nframes_t last = 0;
  int periods = -1;
  for (jack_nframes_t i = 1; i < frames; i++) {
    if (samples[i - 1] >= 0 || samples[i] < 0 || samples[i] - samples[i - 1] < 1e-6F) continue;
    if (!++periods) first = i;
    last = i;
  }
  if (last - first < frames - frames / 8) return;
  const double hz = (double)periods * jack_get_sample_rate(client) / (last - first);
  report((Sighting){.kind = SAW_PITCH, .frame = start, .hz = hz});
}

static int process(jack_nframes_t frames, void* data) {
  (void)data;
  void* buffer = jack_port_get_buffer(in, frames);
  const jack_nframes_t start = jack_last_frame_time(client);
  Sighting transport = {.kind = SAW_TRANSPORT, .frame = start};
  if (jack_transport_query(client, &transport.position) == JackTransportRolling &&
      transport.position.valid & JackPositionBBT) {
    report(transport);
  }
  for (uint32_t n = 0; n < jack_midi_get_event_count(buffer); n++) {
    jack_midi_event_t event;
    if (jack_midi_event_get(&event, buffer, n) || event.size > sizeof transport.bytes) continue;
    Sighting midi = {.kind = SAW_MIDI, .frame = start + event.time, .size = event.size};
    memcpy(midi.bytes, event.buffer, event.size);
    report(midi);
  }
  listen_for_sound(start, frames);
  listen_for_pitch(start, frames);
  jack_midi_clear_buffer(jack_port_get_buffer(out, frames));
  return 0;
}

static void declare_latency(jack_latency_callback_mode_t mode, void* data) {
  (void)data;
  const jack_nframes_t frames = mode == JackCaptureLatency ? capture_frames : playback_frames;
  jack_port_set_latency_range(mode == JackCaptureLatency ? out : in, mode,
                              &(jack_latency_range_t){frames, frames});
}

static void print_sightings(void) {
  static const char* const KINDS[] = {"midi", "transport", "sound", "pitch"};
  for (int i = 0; (i = ring_front(&queue, QUEUE_SIZE)) >= 0; ring_pop(&queue)) {
    const jack_position_t* at = &sightings[i].position;
    printf("%s %u", KINDS[sightings[i].kind], sightings[i].frame);
    for (size_t n = 0; n < sightings[i].size; n++) printf(" %d", sightings[i].bytes[n]);
    if (sightings[i].kind == SAW_TRANSPORT) {
      printf(" %d %d %f %f %f %u", at->bar, at->beat, at->tick / at->ticks_per_beat,
             at->beats_per_bar, at->beats_per_minute, at->frame);
    }
    if (sightings[i].kind == SAW_PITCH) printf(" %f", sightings[i].hz);
    putchar('\n');
  }
  (void)fflush(stdout);
}

// Waits a moment for it. Returns false once it has closed.
static bool obey_input(void) {
  char line[16] = "";
  if (!poll(&(struct pollfd){STDIN_FILENO, POLLIN, 0}, 1, 20)) return true;
  if (read(STDIN_FILENO, line, sizeof line - 1) <= 0) return false;
  const unsigned long frames = strtoul(line, NULL, 10);
  if (frames) jack_set_buffer_size(client, (jack_nframes_t)frames);
  return true;
}

int main(int argc, char** argv) {
  if (argc == 3) {
    capture_frames = (jack_nframes_t)strtoul(argv[1], NULL, 10);
    playback_frames = (jack_nframes_t)strtoul(argv[2], NULL, 10);
  }
  client = jack_client_open("probe", JackNoStartServer, NULL);
  if (!client) return EXIT_FAILURE;
  in = jack_port_register(client, "in", JACK_DEFAULT_MIDI_TYPE, JackPortIsInput, 0);
  out = jack_port_register(client, "out", JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput, 0);
  audio_in = jack_port_register(client, "audio_in", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
  if (!in || !out || !audio_in || jack_set_process_callback(client, process, NULL) ||
      jack_set_latency_callback(client, declare_latency, NULL) || jack_activate(client)) {
    return EXIT_FAILURE;
  }
  puts("ready");
  do {
    print_sightings();
  } while (obey_input());
  jack_client_close(client);
  print_sightings();
  return EXIT_SUCCESS;
}
