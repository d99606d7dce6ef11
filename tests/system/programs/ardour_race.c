// Preloaded into Ardour, to keep it from losing its own JACK server.
//
// As a session opens, Ardour 7.3 claims the timebase on one thread and names its ports on another.
// libjack writes both requests to one socket, piece by piece and with no lock. When the pieces mix,
// the server drops the client, and the session carries on with no ports. The names are only for
// show, so this takes the place of the call that sets them, in Ardour's wrapper around libjack.
#include <jack/types.h>

__attribute__((visibility("default"))) int set_no_property(
    jack_client_t* client, jack_uuid_t subject, const char* key, const char* value,
    const char* type) __asm__("WJACK_set_property");

int set_no_property(jack_client_t* client, jack_uuid_t subject, const char* key, const char* value,
                    const char* type) {
  (void)client, (void)subject, (void)key, (void)value, (void)type;
  return 0;
}
