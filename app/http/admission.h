// Who may look, and who may command. docs/api.md has the rules.
#pragma once

#include "app/settings/access_keys.h"

/// What a request says of where it is from. Any but the first may be NULL.
typedef struct {
  const char *address, *host, *origin, *fetch_site;
  const char *key, *cookie;  ///< the key that it gives, and the one that its browser has kept
} Caller;

typedef struct {
  Access access;
  bool needs_key;  ///< and so is turned away when the keys change
  bool keeps_key;  ///< its browser is to keep the one that it gave, in place of its own
} Admission;

/// `keys` is NULL if the app serves only this computer.
bool admission_check(const Caller* caller, const AccessKeys* keys, Admission* admission,
                     Error* error);
