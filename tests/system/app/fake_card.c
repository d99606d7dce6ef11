// A JACK client with two audio inputs that say that they are hardware, until standard input closes.
//
//   fake-card CLIENT
#include <jack/jack.h>
#include <stdio.h>
#include <stdlib.h>

static jack_port_t* add_port(jack_client_t* client, const char* name) {
  return jack_port_register(client, name, JACK_DEFAULT_AUDIO_TYPE,
                            JackPortIsInput | JackPortIsPhysical | JackPortIsTerminal, 0);
}

int main(int count, char** words) {
  jack_client_t* client = count > 1 ? jack_client_open(words[1], JackNoStartServer, NULL) : NULL;
  if (!client || !add_port(client, "1") || !add_port(client, "2") || jack_activate(client)) {
    return EXIT_FAILURE;
  }
  while (getchar() != EOF) continue;
  return jack_client_close(client);
}
