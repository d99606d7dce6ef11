// The two keys that let other devices in: one to look, and one to command.
#pragma once

#include "base/error.h"

typedef enum { ACCESS_LOOK, ACCESS_COMMAND, ACCESSES } Access;

enum { KEY_SIZE = 33 };

typedef struct {
  char of[ACCESSES][KEY_SIZE];
} AccessKeys;

static inline const char* access_name(Access access) {
  return access == ACCESS_COMMAND ? "command" : "look";
}

bool access_make_keys(AccessKeys* keys, Error* error);
