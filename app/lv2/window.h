// Shows the plugin's window with no host, and carries what it and a processor say to each other.
#pragma once

#include "app/playback/live.h"
#include "host-test/bundle.h"

typedef struct HostedWindow HostedWindow;

/// The devices must not have started.
HostedWindow* window_open(const Bundle* bundle, Live* live, Error* error);

/// NULL is ignored. The devices must have been closed.
void window_close(HostedWindow* window);

/// Lets it draw and answer the mouse. It shows `notice` in place of the processor's error, unless
/// that is empty. Returns false once the user has closed it.
bool window_update(HostedWindow* window, const char* notice);
