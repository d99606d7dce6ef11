#include "lv2/port_layout.h"

#include <string.h>

#include "lv2/uris.h"

// Carla's Patchbay reads no MIDI from a plugin that has two atom outputs, so Stage has one.
const PortLayout PORT_LAYOUTS[PLUGIN_KINDS] = {
    [PLUGIN_MIDI] = {FOREBEAT_URI, "Forebeat", 0, PORT_NOTIFY, PORT_NOTIFY + 1},
    [PLUGIN_STAGE] = {FOREBEAT_STAGE_URI, "Forebeat Stage", 2, PORT_MIDI_OUT, PORT_FIRST_OUT + 2},
    [PLUGIN_STAGE8] = {FOREBEAT_STAGE8_URI, "Forebeat Stage (8 outputs)", 8, PORT_MIDI_OUT,
                       PORT_FIRST_OUT + 8},
};

const PortLayout* port_layout_find(const char* uri) {
  for (const PortLayout* layout = PORT_LAYOUTS; layout < PORT_LAYOUTS + PLUGIN_KINDS; layout++) {
    if (!strcmp(layout->uri, uri)) return layout;
  }
  return NULL;
}
