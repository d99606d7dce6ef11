// Lists JACK's ports as devices.
#pragma once

#include "app/jack/client.h"

void port_list_make(const JackClient* jack, DeviceList* list);
