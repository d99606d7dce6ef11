#include "host-test/bundle.h"

#include <dlfcn.h>
#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <lv2/presets/presets.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "host-test/urids.h"
#include "lv2/uris.h"

static bool load_beside_program(LilvWorld* world, const char* relative) {
  char program[PATH_MAX];
  char path[2 * PATH_MAX];
  char found[PATH_MAX];
  if (!realpath("/proc/self/exe", program)) return false;
  (void)snprintf(path, sizeof path, "%s/%s/forebeat.lv2", dirname(program), relative);
  if (!realpath(path, found)) return false;
  (void)snprintf(path, sizeof path, "%s/", found);
  LilvNode* uri = lilv_new_file_uri(world, NULL, path);
  lilv_world_load_bundle(world, uri);
  lilv_node_free(uri);
  return true;
}

static bool find_plugin(Bundle* bundle, PluginKind kind) {
  LilvNode* uri = lilv_new_uri(bundle->world, PORT_LAYOUTS[kind].uri);
  bundle->layout = &PORT_LAYOUTS[kind];
  bundle->plugin = lilv_plugins_get_by_uri(lilv_world_get_all_plugins(bundle->world), uri);
  lilv_node_free(uri);
  if (!bundle->plugin) return false;
  char* folder =
      lilv_file_uri_parse(lilv_node_as_uri(lilv_plugin_get_bundle_uri(bundle->plugin)), NULL);
  (void)snprintf(bundle->folder, sizeof bundle->folder, "%s", folder);
  lilv_free(folder);
  return true;
}

bool bundle_open(Bundle* bundle, PluginKind kind, Error* error) {
  LilvWorld* world = bundle->world = lilv_world_new();
  if (!load_beside_program(world, "lv2") && !load_beside_program(world, "../lib/lv2")) {
    lilv_world_load_all(world);
  }
  if (find_plugin(bundle, kind) || find_plugin(bundle, PLUGIN_MIDI)) return true;
  bundle_close(bundle);
  return fail(error,
              "cannot find the plugin %s: set LV2_PATH to the folder that holds forebeat.lv2",
              FOREBEAT_URI);
}

void bundle_close(Bundle* bundle) {
  lilv_world_free(bundle->world);
  *bundle = (Bundle){0};
}

static LilvNodes* list_presets(const Bundle* bundle) {
  LilvNode* type = lilv_new_uri(bundle->world, LV2_PRESETS__Preset);
  LilvNodes* presets = lilv_plugin_get_related(bundle->plugin, type);
  lilv_node_free(type);
  return presets;
}

static const char* preset_name(const LilvNode* preset) {
  const char* uri = lilv_node_as_uri(preset);
  const size_t length = strlen(FOREBEAT_PRESET_PREFIX);
  return strncmp(uri, FOREBEAT_PRESET_PREFIX, length) ? uri : uri + length;
}

LilvState* bundle_preset(const Bundle* bundle, const char* name, Error* error) {
  LilvNodes* presets = list_presets(bundle);
  LilvState* state = NULL;
  LILV_FOREACH(nodes, i, presets) {
    const LilvNode* preset = lilv_nodes_get(presets, i);
    if (state ||
        (strcmp(preset_name(preset), name) != 0 && strcmp(lilv_node_as_uri(preset), name) != 0)) {
      continue;
    }
    lilv_world_load_resource(bundle->world, preset);
    state = lilv_state_new_from_world(bundle->world, &urid_map, preset);
  }
  lilv_nodes_free(presets);
  if (!state) fail(error, "there is no preset \"%s\"; `forebeat presets` lists them", name);
  return state;
}

// lilv returns what it could parse of a damaged file, and tells of the rest only on standard error.
static LilvState* read_whole_state(const Bundle* bundle, const char* file) {
  const int errors = dup(STDERR_FILENO);
  const int caught = memfd_create("errors", 0);
  dup2(caught, STDERR_FILENO);
  LilvState* state = lilv_state_new_from_file(bundle->world, &urid_map, NULL, file);
  dup2(errors, STDERR_FILENO);
  const bool damaged = lseek(caught, 0, SEEK_END) > 0;
  close(errors);
  close(caught);
  if (damaged) lilv_state_free(state);
  return damaged ? NULL : state;
}

LilvState* bundle_saved_state(const Bundle* bundle, const char* path, Error* error) {
  char file[PATH_MAX];
  struct stat status;
  const bool folder = !stat(path, &status) && S_ISDIR(status.st_mode);
  (void)snprintf(file, sizeof file, "%s%s", path, folder ? "/state.ttl" : "");
  if (access(file, R_OK)) {
    fail(error, "cannot read %s: %s", file, strerror(errno));
    return NULL;
  }
  LilvState* state = read_whole_state(bundle, file);
  const LilvNode* owner = state ? lilv_state_get_plugin_uri(state) : NULL;
  if (owner && port_layout_find(lilv_node_as_string(owner))) return state;
  lilv_state_free(state);
  fail(error, "%s is not a saved state of Forebeat, or is damaged", file);
  return NULL;
}

void bundle_list_presets(const Bundle* bundle) {
  LilvNodes* presets = list_presets(bundle);
  LilvNode* comment = lilv_new_uri(bundle->world, LILV_NS_RDFS "comment");
  LILV_FOREACH(nodes, i, presets) {
    const LilvNode* preset = lilv_nodes_get(presets, i);
    LilvNode* text = lilv_world_get(bundle->world, preset, comment, NULL);
    printf("%-14s %s\n", preset_name(preset), text ? lilv_node_as_string(text) : "");
    lilv_node_free(text);
  }
  lilv_node_free(comment);
  lilv_nodes_free(presets);
}

char* bundle_clip(const Bundle* bundle, const char* name) {
  char path[2 * PATH_SIZE];
  (void)snprintf(path, sizeof path, "%sclips/%s.mid", bundle->folder, name);
  return realpath(path, NULL);
}

const LV2UI_Descriptor* bundle_window(const Bundle* bundle, Error* error) {
  LilvUIs* uis = lilv_plugin_get_uis(bundle->plugin);
  const LilvUI* ui = uis ? lilv_uis_get(uis, lilv_uis_begin(uis)) : NULL;
  char* path = ui ? lilv_file_uri_parse(lilv_node_as_uri(lilv_ui_get_binary_uri(ui)), NULL) : NULL;
  void* library = path ? dlopen(path, RTLD_NOW) : NULL;
  void* entry = library ? dlsym(library, "lv2ui_descriptor") : NULL;
  if (!path) fail(error, "the window was left out of this build: it needs Cairo and Xlib");
  if (path && !entry) fail(error, "cannot load the window: %s", dlerror());
  lilv_free(path);
  lilv_uis_free(uis);
  return entry ? ((LV2UI_DescriptorFunction)entry)(0) : NULL;
}
