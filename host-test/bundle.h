// Finds a plugin and its presets through lilv.
#pragma once

#include <lilv/lilv.h>
#include <lv2/ui/ui.h>

#include "base/error.h"
#include "lv2/port_layout.h"
#include "system/path.h"

typedef struct {
  LilvWorld* world;
  const PortLayout* layout;
  const LilvPlugin* plugin;
  char folder[PATH_SIZE];
} Bundle;

/// Takes the bundle that was built or installed with this program, or else one on LV2_PATH.
/// If that was built without Stage, the MIDI plugin is taken in its place.
bool bundle_open(Bundle* bundle, PluginKind kind, Error* error);
void bundle_close(Bundle* bundle);

/// Each returns NULL if there is none. The caller frees the state.
/// One that was saved by any of the plugins serves all.
LilvState* bundle_preset(const Bundle* bundle, const char* name, Error* error);
LilvState* bundle_saved_state(const Bundle* bundle, const char* path, Error* error);

void bundle_list_presets(const Bundle* bundle);

/// The path of a clip that comes with the plugin, to be freed; or NULL if it has no such clip.
char* bundle_clip(const Bundle* bundle, const char* name);

/// Loads the window, for good.
const LV2UI_Descriptor* bundle_window(const Bundle* bundle, Error* error);
