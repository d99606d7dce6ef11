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
} PortLayout;

typedef enum { PLUGIN_MIDI, PLUGIN_STAGE, PLUGIN_STAGE8, PLUGIN_KINDS } PluginKind;
extern const PortLayout PORT_LAYOUTS[PLUGIN_KINDS];

/// NULL if the URI is none of theirs.
const PortLayout* port_layout_find(const char* uri);

static inline bool port_layout_has_sound(const PortLayout* layout) { return layout->outputs > 0; }
