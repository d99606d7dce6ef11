#include "lv2/edition.h"

#include <string.h>

#include "lv2/uris.h"

// Carla's Patchbay reads no MIDI from a plugin that has two atom outputs, so Stage has one.
const Edition EDITIONS[EDITION_COUNT] = {
    [EDITION_MIDI] = {FOREBEAT_URI, "Forebeat", false, PORT_NOTIFY, PORT_NOTIFY + 1},
    [EDITION_STAGE] = {FOREBEAT_STAGE_URI, "Forebeat Stage", true, PORT_MIDI_OUT, PORT_OUT_R + 1},
};

const Edition* edition_find(const char* uri) {
  for (const Edition* edition = EDITIONS; edition < EDITIONS + EDITION_COUNT; edition++) {
    if (!strcmp(edition->uri, uri)) return edition;
  }
  return NULL;
}
