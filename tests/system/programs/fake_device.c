// A JACK client whose one MIDI output says that it is hardware, until standard input closes. It
// sends each line of that as a message of three bytes, as in "b0 50 7f".
//
//   fake-device CLIENT PORT [ALIAS]
#include <jack/jack.h>
#include <jack/midiport.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static jack_port_t* port;
static jack_midi_data_t message[3];
static atomic_bool has_message;

static int process(jack_nframes_t frames, void* data) {
  (void)data;
  void* buffer = jack_port_get_buffer(port, frames);
  jack_midi_clear_buffer(buffer);
  if (!has_message) return 0;
  jack_midi_event_write(buffer, 0, message, sizeof message);
  has_message = false;
  return 0;
}

int main(int count, char** words) {
  jack_client_t* client = count > 2 ? jack_client_open(words[1], JackNoStartServer, NULL) : NULL;
  if (!client) return EXIT_FAILURE;
  port = jack_port_register(client, words[2], JACK_DEFAULT_MIDI_TYPE,
                            JackPortIsOutput | JackPortIsPhysical | JackPortIsTerminal, 0);
  if (!port || (count > 3 && jack_port_set_alias(port, words[3])) ||
      jack_set_process_callback(client, process, NULL) || jack_activate(client)) {
    return EXIT_FAILURE;
  }
  for (char line[64]; fgets(line, sizeof line, stdin);) {
    char* rest = line;
    for (size_t i = 0; i < sizeof message; i++) {
      message[i] = (jack_midi_data_t)strtol(rest, &rest, 16);
    }
    for (has_message = true; has_message;) usleep(1000);
  }
  return jack_client_close(client);
}
