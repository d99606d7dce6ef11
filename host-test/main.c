// The least program that runs Forebeat Stage under JACK, until it is interrupted.
//
//   host-test [PRESET [CLIP]]
#include <jack/jack.h>
#include <jack/midiport.h>
#include <lv2/atom/util.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host-test/state.h"

enum { POLL_US = 50000, FADE_US = 500000 };

static Host* host;
static jack_port_t *midi_in, *midi_out, *mic_in, *outputs[2];
static atomic_bool interrupted, server_gone;

static void interrupt(int signal_number) {
  (void)signal_number;
  interrupted = true;
}

static void lose_server(void* data) { *(atomic_bool*)data = true; }

static void read_input(jack_nframes_t frames) {
  void* buffer = jack_port_get_buffer(midi_in, frames);
  jack_midi_event_t event;
  for (uint32_t i = 0;
       i < jack_midi_get_event_count(buffer) && !jack_midi_event_get(&event, buffer, i); i++) {
    host_send_midi(host, event.time, event.buffer, event.size);
  }
  memcpy(host->mic, jack_port_get_buffer(mic_in, frames), frames * sizeof(float));
}

static void write_output(jack_nframes_t frames) {
  void* buffer = jack_port_get_buffer(midi_out, frames);
  jack_midi_clear_buffer(buffer);
  LV2_ATOM_SEQUENCE_FOREACH(host->midi_out, event) {
    const uint8_t* bytes = host_midi_bytes(host, event);
    if (bytes) jack_midi_event_write(buffer, (uint32_t)event->time.frames, bytes, event->body.size);
  }
  for (int i = 0; i < COUNT_OF(outputs); i++) {
    memcpy(jack_port_get_buffer(outputs[i], frames), host->out[i], frames * sizeof(float));
  }
}

static int process(jack_nframes_t frames, void* silenced_blocks) {
  if (frames > LONGEST_BLOCK) return 1;
  if (interrupted) {
    host_silence(host, (*(int*)silenced_blocks)++);
  } else {
    read_input(frames);
  }
  host_run(host, frames);
  write_output(frames);
  return 0;
}

static bool start(jack_client_t* client, Error* error) {
  static int silenced_blocks;
  midi_in = jack_port_register(client, "midi_in", JACK_DEFAULT_MIDI_TYPE, JackPortIsInput, 0);
  mic_in = jack_port_register(client, "mic_in", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
  midi_out = jack_port_register(client, "midi_out", JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput, 0);
  outputs[0] = jack_port_register(client, "out_l", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
  outputs[1] = jack_port_register(client, "out_r", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
  jack_on_shutdown(client, lose_server, &server_gone);
  return (midi_in && mic_in && midi_out && outputs[0] && outputs[1] &&
          worker_start_thread(&host->worker, host->instance) &&
          !jack_set_process_callback(client, process, &silenced_blocks) &&
          !jack_activate(client)) ||
         fail(error, "the JACK server would not start the client");
}

// The plugin itself says what is wrong with a clip.
static bool play(jack_client_t* client, const char* preset, const char* clip, Error* error) {
  if (preset && !host_restore(host, bundle_preset(host->bundle, preset, error))) return false;
  if (clip) host_set_text(host, TEXT_CLIP, clip);
  if (host->errors || !start(client, error)) return false;
  while (!interrupted && !server_gone) usleep(POLL_US);
  usleep(FADE_US);
  return !server_gone || fail(error, "the JACK server has stopped");
}

int main(int argc, char** argv) {
  (void)signal(SIGINT, interrupt);
  (void)signal(SIGTERM, interrupt);
  Error error = {0};
  Bundle bundle;
  jack_client_t* client = NULL;
  const bool done = bundle_open(&bundle, PLUGIN_STAGE, &error) &&
                    ((client = jack_client_open("host-test", JackNoStartServer, NULL)) ||
                     fail(&error, "no JACK server is running")) &&
                    (host = host_new(&bundle, jack_get_sample_rate(client), false, &error)) &&
                    play(client, argc > 1 ? argv[1] : NULL, argc > 2 ? argv[2] : NULL, &error);
  if (*error.text) (void)fprintf(stderr, "forebeat: %s\n", error.text);
  if (server_gone) _exit(EXIT_FAILURE);  // closing a dead server's client can hang
  if (client) jack_client_close(client);
  host_free(host);
  bundle_close(&bundle);
  return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
