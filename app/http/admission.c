#include "app/http/admission.h"

#include <string.h>

#include "app/system/network.h"
#include "base/text.h"

enum { LONGEST_HOST = 255 };

// Leaves it empty unless it is a name, with or without a port.
static void read_host_name(const char* host, char name[LONGEST_HOST + 1]) {
  const size_t size = host ? strcspn(host, ":") : 0;
  const char* port = size && host[size] ? host + size + 1 : "";
  const bool is_good = size && size <= LONGEST_HOST && !port[strspn(port, "0123456789")];
  text_copy(name, is_good ? size + 1 : 1, is_good ? host : "");
}

static bool is_from_own_page(const Caller* caller) {
  static const char SCHEME[] = "http://";
  if (caller->origin) {
    return !strncmp(caller->origin, SCHEME, strlen(SCHEME)) &&
           !strcasecmp(caller->origin + strlen(SCHEME), caller->host);
  }
  return !caller->fetch_site ||
         is_among(caller->fetch_site, (const char*[]){"same-origin", "none", NULL});
}

// It takes as long whichever digit is wrong.
static bool is_key(const char* given, const char* key) {
  if (!given || strlen(given) != KEY_SIZE - 1) return false;
  int difference = 0;
  for (int i = 0; i < KEY_SIZE; i++) difference |= given[i] ^ key[i];
  return !difference;
}

// Any site can point a name of its own at this computer, but not an address or this one's name.
// This computer's own browser commands, whichever link it has once opened. Whoever commands may
// well try the band's code too, and does not lose by it.
bool admission_check(const Caller* caller, const AccessKeys* keys, Admission* admission,
                     Error* error) {
  char name[LONGEST_HOST + 1];
  read_host_name(caller->host, name);
  const bool is_loopback = is_among(name, (const char*[]){"localhost", "127.0.0.1", NULL});
  if (!is_loopback && !(keys && (network_is_address(name) || network_is_own_name(name)))) {
    return fail_as(error, FAILED_FORBIDDEN, "Forebeat does not answer to that name: use %s",
                   keys ? "the address that it shows" : "127.0.0.1, or start it with --lan");
  }
  if (!is_from_own_page(caller)) {
    return fail_as(error, FAILED_FORBIDDEN, "Forebeat does not answer to other sites' pages");
  }
  *admission = (Admission){.access = ACCESS_COMMAND};
  if (!keys) return true;
  admission->needs_key = !is_loopback || strcmp(caller->address, "127.0.0.1") != 0;
  const char* key = caller->key || !admission->needs_key ? caller->key : caller->cookie;
  if (is_key(key, keys->of[ACCESS_LOOK])) admission->access = ACCESS_LOOK;
  const bool has_key = is_key(key, keys->of[admission->access]);
  admission->keeps_key =
      has_key && caller->key && !is_key(caller->cookie, keys->of[ACCESS_COMMAND]);
  return has_key || !admission->needs_key ||
         fail_as(error, FAILED_NO_KEY,
                 "this device needs a key: scan a QR code in Forebeat's Setup");
}
