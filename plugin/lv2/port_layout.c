#include "lv2/port_layout.h"

#include <string.h>

#include "lv2/uris.h"

// Carla's Patchbay reads no MIDI from a plugin that has two atom outputs, so Stage has one.
const Edition EDITIONS[EDITION_COUNT] = {
    [EDITION_MIDI] = {FOREBEAT_URI, "Forebeat", 0, PORT_NOTIFY, PORT_NOTIFY + 1},
    [EDITION_STAGE] = {FOREBEAT_STAGE_URI, "Forebeat Stage", 2, PORT_MIDI_OUT, PORT_FIRST_OUT + 2},
    [EDITION_STAGE8] = {FOREBEAT_STAGE8_URI, "Forebeat Stage (8 outputs)", 8, PORT_MIDI_OUT,
                        PORT_FIRST_OUT + 8},
};

const Edition* edition_find(const char* uri) {
  for (const Edition* edition = EDITIONS; edition < EDITIONS + EDITION_COUNT; edition++) {
    if (!strcmp(edition->uri, uri)) return edition;
  }
  return NULL;
}
