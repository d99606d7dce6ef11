// The ports of a sound system, and our connections to them: what the rules of connections.h need.
// For the main thread.
#pragma once

#include "app/devices/device_list.h"

/// Another's than ours. It is good until the next update of the devices.
typedef struct DevicePort DevicePort;

typedef struct {
  int count;
  const DevicePort* at[MOST_REPEATS];
} Ports;

/// Those of the hardware, or else those of other programs.
Ports ports_list(DeviceKind kind, bool of_hardware);

/// Or NULL.
const DevicePort* port_find(const char* name);

const char* port_name(const DevicePort* port);
bool port_is_audio(const DevicePort* port);

/// Whether a rule of device_names.h holds for any of its names.
bool port_has_name_that(const DevicePort* port, bool (*fits)(const char* name));

/// The port's most telling name, less the numbers that change when it is plugged in again.
void device_name(const DevicePort* port, char name[PORT_NAME_SIZE]);

/// The port of that name, or the one that its device has now; or NULL. The name may also be a
/// device's. `device` starts empty, and remembers between calls.
const DevicePort* device_find(const char* name, bool inward, char device[PORT_NAME_SIZE]);

/// There are none for audio that is not in use.
bool ports_have_own(ClientPort own);

bool port_is_connected(ClientPort own, const char* other);

/// Returns whether it now is so.
bool port_set_connected(ClientPort own, const char* other, bool is_connected);

/// While a command is being taught, listens to each of these apart for its footswitch.
void pedal_search_start(const Ports* inputs);

/// Returns the device_name() of the input that has had the last press, if that was after `since_s`;
/// or NULL. Also says whether that press was a note.
const char* pedal_search_end(double since_s, bool* was_note);
