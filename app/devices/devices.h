// The kit, the microphone and the speakers, by role: all that the player needs of a sound system.
// app/jack has these calls for JACK. There is one set of devices to a program, and the calls are
// for its main thread.
#pragma once

#include "app/devices/device_list.h"
#include "app/devices/rig_options.h"
#include "app/playback/live.h"

/// Returns the sample rate; or 0, with FAILED_NOT_FOUND if no sound server is running. The options
/// must last until devices_close().
double devices_open(const RigOptions* options, Log log, Error* error);

/// Connects them, and from then on runs each block on the audio thread.
bool devices_start(Live* live, Error* error);

/// Follows what is plugged in and pulled out, and gives the latest report; or NULL once the server
/// has gone. It is to be called thirty times a second or more.
const LiveReport* devices_update(void);

void devices_list(DeviceList* list);

/// A line that says which kit is missing; or empty.
const char* devices_missing_kit(void);

/// To be called when the ports that the options name have changed.
void devices_choose_again(bool forgets_kit);

/// Ends every note, and waits for the sound to fade. Fails if the server has gone.
bool devices_stop(Error* error);

/// Returns whether the Live may now be freed. If not, the program must end.
bool devices_close(void);

/// The name of the server that is used when none is named, and whether it is running.
const char* devices_usual_server(void);
bool devices_have_server(void);
