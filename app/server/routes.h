// Which handler takes each request, and what a key must allow for it.
#pragma once

#include "app/http/http_server.h"

extern const Route ROUTES[];
