// The tables that the page is built from, as docs/api.md has them.
#pragma once

#include "app/json/json.h"

/// The controls, the roles that pads can have, the stage's commands and the set list's keys.
void tables_describe(cJSON* object);
