// The least program that runs Forebeat Stage under JACK, until it is interrupted.
//
//   host-test [PRESET [CLIP]]
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "host-test/complain.h"
#include "host-test/jack_host.h"
#include "host-test/state.h"

enum { POLL_US = 50000 };

static JackHost jack;
static atomic_bool interrupted;

static void interrupt(int signal_number) {
  (void)signal_number;
  interrupted = true;
}

static bool load(Host* host, const char* preset, const char* clip) {
  if (preset && !host_restore(host, bundle_preset(host->bundle, preset))) return false;
  if (clip) host_set_text(host, TEXT_CLIP, clip);
  return !host->errors;
}

static bool play(Host* host, jack_client_t* client) {
  if (!jack_host_start(&jack, host, client, (BlockHooks){0})) return false;
  jack.listening = true;
  while (!interrupted && !jack.server_gone) usleep(POLL_US);
  jack_host_silence(&jack);
  if (!jack.server_gone) return true;
  complain("the JACK server has stopped");
  _exit(EXIT_FAILURE);  // closing a dead server's client can hang
}

int main(int argc, char** argv) {
  (void)signal(SIGINT, interrupt);
  (void)signal(SIGTERM, interrupt);
  Bundle bundle;
  if (!bundle_open(&bundle, PLUGIN_STAGE)) return EXIT_FAILURE;
  jack_client_t* client = jack_client_open("host-test", JackNoStartServer, NULL);
  if (!client) complain("no JACK server is running");
  Host* host = client ? host_new(&bundle, jack_get_sample_rate(client), false) : NULL;
  const bool done = host && load(host, argc > 1 ? argv[1] : NULL, argc > 2 ? argv[2] : NULL) &&
                    play(host, client);
  if (client) jack_client_close(client);
  jack_host_free(&jack);
  host_free(host);
  bundle_close(&bundle);
  return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
