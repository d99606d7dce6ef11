// The URIs that the plugin, its window and its host have in common.
#pragma once

#include <lv2/atom/forge.h>
#include <lv2/urid/urid.h>

#include "session/texts.h"

#define FOREBEAT_URI "urn:forebeat:plugin"
#define FOREBEAT_STAGE_URI "urn:forebeat:stage"
#define FOREBEAT_STAGE8_URI "urn:forebeat:stage8"
#define FOREBEAT_UI_URI "urn:forebeat:ui"
#define FOREBEAT_PRESET_PREFIX "urn:forebeat:preset:"

extern const char* const TEXT_URIS[TEXTS];

typedef struct {
  LV2_URID texts[TEXTS];
  LV2_URID version, tempo, groove, song, clip_midi;  ///< in saved state
  LV2_URID watch, leave, display;                    ///< between the plugin and its window
  LV2_URID midi_event, event_transfer, state_changed;
  LV2_URID patch_get, patch_set, patch_property, patch_value;
  LV2_URID time_position, time_bpm;
} Uris;

Uris uris_map(LV2_URID_Map* map);

// The rest is real-time safe.

/// Writes a patch:Set. Returns whether it fitted.
bool forge_text(LV2_Atom_Forge* forge, const Uris* uris, Text text, const char* value);

/// Writes an object with no properties.
bool forge_signal(LV2_Atom_Forge* forge, LV2_URID type);

/// The atom as an object of the given type, or NULL.
const LV2_Atom_Object* as_object(const LV2_Atom_Forge* forge, const LV2_Atom* atom, LV2_URID type);

/// An object's property, or NULL if it has none that lies inside it.
const LV2_Atom* object_property(const LV2_Atom_Object* object, LV2_URID key);

/// Reads a patch:Set of a text. Returns NULL if the atom is anything else.
const char* read_text(const LV2_Atom_Forge* forge, const Uris* uris, const LV2_Atom* atom,
                      Text* text);
