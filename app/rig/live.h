// The plugin under JACK with all that the program adds to the minimal host: connections, latency, a
// file to play, the window, a remote control, Link and the transport. For the main thread.
#pragma once

#include "app/rig/device_list.h"
#include "app/rig/live_report.h"
#include "app/rig/remote.h"
#include "app/rig/rig_options.h"

typedef struct Live Live;

/// There is one to a program. From here on, a signal that would end that ends only the playing.
Live* live_new(const RigOptions* options, Say say);

/// Returns the server's sample rate; or 0, having complained, and said whether none is running.
double live_join(Live* live, bool* is_absent);

/// Plays `file` as well as what comes in, and stops after `length_s`, which may be infinite. `file`
/// and `remote` may be NULL. Complains if it returns false.
bool live_start(Live* live, Host* host, const TestSignal* file, double length_s, Remote* remote);

/// Does the work that has come up. It is to be called thirty times a second or more. Returns false
/// once it is time to stop.
bool live_update(Live* live, LiveReport* report);

void live_list_devices(const Live* live, DeviceList* list);

/// To be called when the ports that the options name have changed.
void live_choose_again(Live* live, bool forgets_kit);

/// Ends every note. Complains, and returns false, if the server has gone.
bool live_stop(Live* live);

/// Leaves the server, after which the Host may be freed. If the server has gone, the program exits.
void live_close(Live* live);
