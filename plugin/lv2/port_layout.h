// The plugins, and where each has its ports. They have the same controls, in the order of the
// table, after all else, so that a new one goes at the end of each.
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { PORT_MIDI_IN, PORT_MIDI_OUT };
enum { PORT_NOTIFY = 2 };                  ///< the MIDI plugin's
enum { PORT_MIC_IN = 2, PORT_FIRST_OUT };  ///< Stage's

typedef struct {
  const char *uri, *name;
  int outputs;            ///< of audio
  uint32_t message_port;  ///< the output that carries messages for the host and the window
  uint32_t first_control;
} Edition;

typedef enum { EDITION_MIDI, EDITION_STAGE, EDITION_STAGE8, EDITION_COUNT } EditionIndex;
extern const Edition EDITIONS[EDITION_COUNT];

/// NULL if the URI is none of theirs.
const Edition* edition_find(const char* uri);

static inline bool edition_has_sound(const Edition* edition) { return edition->outputs > 0; }
