#include "app/http/access.h"

#include <string.h>

#include "app/system/network.h"
#include "app/system/program.h"
#include "base/text.h"

enum { LONGEST_HOST = 255 };

bool access_make_keys(AccessKeys* keys) {
  return program_make_secret(keys->of[ACCESS_LOOK], KEY_SIZE) &&
         program_make_secret(keys->of[ACCESS_COMMAND], KEY_SIZE);
}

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
// This computer's own browser commands, whichever link it has once opened.
Outcome access_check(const Caller* caller, const AccessKeys* keys, Access* access) {
  char name[LONGEST_HOST + 1];
  read_host_name(caller->host, name);
  const bool is_loopback = is_among(name, (const char*[]){"localhost", "127.0.0.1", NULL});
  if (!is_loopback && !(keys && (network_is_address(name) || network_is_own_name(name)))) {
    return REFUSE(OUTCOME_FORBIDDEN, "Forebeat does not answer to that name: use %s",
                  keys ? "the address that it shows" : "127.0.0.1, or start it with --lan");
  }
  if (!is_from_own_page(caller)) {
    return REFUSE(OUTCOME_FORBIDDEN, "Forebeat does not answer to other sites' pages");
  }
  const bool is_local = !keys || (is_loopback && !strcmp(caller->address, "127.0.0.1"));
  const char* key = caller->key || is_local ? caller->key : caller->cookie;
  *access = ACCESS_LOOK;
  if (keys && is_key(key, keys->of[ACCESS_LOOK])) return OUTCOME_DONE;
  *access = ACCESS_COMMAND;
  if (is_local || is_key(key, keys->of[ACCESS_COMMAND])) return OUTCOME_DONE;
  return REFUSE(OUTCOME_NO_KEY, "this device needs a key: scan a QR code in Forebeat's Setup");
}

// Whoever commands may well try the band's code too.
bool access_is_worth_keeping(const Caller* caller, const AccessKeys* keys) {
  return keys && !is_key(caller->cookie, keys->of[ACCESS_COMMAND]) &&
         (is_key(caller->key, keys->of[ACCESS_LOOK]) ||
          is_key(caller->key, keys->of[ACCESS_COMMAND]));
}
