// Who may look, and who may command. docs/api.md has the rules.
#pragma once

#include "app/sets/outcome.h"

typedef enum { ACCESS_LOOK, ACCESS_COMMAND, ACCESSES } Access;

enum { KEY_SIZE = 33 };

typedef struct {
  char of[ACCESSES][KEY_SIZE];
} AccessKeys;

/// What a request says of where it is from. Any but the first may be NULL.
typedef struct {
  const char *address, *host, *origin, *fetch_site;
  const char *key, *cookie;  ///< the key that it gives, and the one that its browser has kept
} Caller;

/// Complains if it returns false.
bool access_make_keys(AccessKeys* keys);

/// `keys` is NULL if the app serves only this computer.
Outcome access_check(const Caller* caller, const AccessKeys* keys, Access* access);

/// Whether a browser is to keep the key that it has been given in place of its own.
bool access_is_worth_keeping(const Caller* caller, const AccessKeys* keys);

static inline const char* access_name(Access access) {
  return access == ACCESS_COMMAND ? "command" : "look";
}
