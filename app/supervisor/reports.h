// Takes in what the player says of itself. Each call needs the supervisor's lock to be held.
#pragma once

#include "app/supervisor/state.h"

void reports_take(Supervisor* supervisor, const LiveReport* report);
void reports_take_devices(Supervisor* supervisor, const DeviceList* devices);
