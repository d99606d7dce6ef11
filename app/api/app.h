// The app, with no network: it answers the requests of routes.h, and publishes its topics. It never
// waits, but to start and to end, so one loop can run it beside whatever carries those.
#pragma once

#include "app/api/parts.h"

/// At most so long may pass between updates. Its jobs and its player wake the event loop sooner.
#define APP_TURN_S 0.02

typedef struct {
  const char* list;     ///< or NULL for the last
  PlayerClient client;  ///< but for its lock
  Log log;

  /// Puts the command line on top of what is remembered. May be NULL.
  bool (*adjust)(const void* context, AppSettings* settings, Error* error);
  const void* context;
} AppOptions;

/// `app` must be zeroed, but for its network. It keeps its files in the user's folders. After a
/// failure, the program is to end.
bool app_start(App* app, const AppOptions* options, Error* error);

void app_update(App* app);

/// Every request must have been abandoned. An import that is under way is not waited for, so the
/// app must stay where it is.
void app_end(App* app);
