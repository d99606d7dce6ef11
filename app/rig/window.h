// Shows the plugin's window with no other host, and carries what the two say to each other.
#pragma once

#include "host-test/host.h"

typedef struct HostedWindow HostedWindow;

/// Complains if it returns NULL. The plugin must not be running yet.
HostedWindow* window_open(Host* host);

/// NULL is ignored. The plugin must have stopped running.
void window_close(HostedWindow* window);

/// Lets it draw and answer the mouse. Returns false once the user has closed it.
bool window_update(HostedWindow* window);

/// Shows a line of the host's own in place of the plugin's error, until it is empty.
void window_show_notice(HostedWindow* window, const char* notice);

/// For the audio thread: before each block's MIDI is sent, and after the block.
void window_deliver(HostedWindow* window);
void window_collect(HostedWindow* window);
