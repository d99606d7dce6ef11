// A JACK client whose one MIDI output says that it is hardware, until standard input closes.
//
//   fake-device CLIENT PORT [ALIAS]
#include <jack/jack.h>
#include <jack/midiport.h>
#include <stdio.h>
#include <stdlib.h>

static jack_port_t* port;

static int process(jack_nframes_t frames, void* data) {
  (void)data;
  jack_midi_clear_buffer(jack_port_get_buffer(port, frames));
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
  while (getchar() != EOF) continue;
  return jack_client_close(client);
}
