// The whole app in one thread of one process, with no server, socket or plugin. Queues stand in for
// the channel to its player, and the test itself for the devices.
#pragma once

#include "app/api/routes.h"

/// In a new home folder. There is one at a time.
App* bare_app_start(void);
void bare_app_end(void);

/// One turn of the app's loop and of its player's, and a block of sound.
void bare_app_turn(void);

/// Takes turns until it is answered. The answer lasts until the next. `name` may be NULL.
const cJSON* bare_app_ask(const char* method, const char* path, const char* name, const void* body,
                          size_t size);

/// The latest of a topic, in the same way.
const cJSON* bare_app_topic(const char* name);

/// The drummer begins to play now. It must last until the end.
void bare_app_drum(const Sequence* midi);

/// Takes turns for so much sound, and returns its peak.
float bare_app_play(double seconds);
