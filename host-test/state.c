#include "host-test/state.h"

#include <errno.h>
#include <limits.h>
#include <lv2/state/state.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "host-test/complain.h"
#include "host-test/state_files.h"
#include "host-test/urids.h"

static void set_port(const char* symbol, void* data, const void* value, uint32_t size,
                     uint32_t type) {
  Host* host = data;
  const int control = control_find(symbol);
  if (control < 0 || size < sizeof(float)) return;
  if (type == host->forge.Float) host->controls[control] = *(const float*)value;
  if (type == host->forge.Double) host->controls[control] = (float)*(const double*)value;
  if (type == host->forge.Int || type == host->forge.Bool) {
    host->controls[control] = (float)*(const int32_t*)value;
  }
}

static const void* get_port(const char* symbol, void* data, uint32_t* size, uint32_t* type) {
  static const float OFF = 0;
  Host* host = data;
  *size = sizeof(float);
  *type = host->forge.Float;
  return strcmp(symbol, "freewheel") ? host_control(host, symbol) : &OFF;
}

bool host_restore(Host* host, LilvState* state) {
  if (!state) return false;
  lilv_state_restore(state, host->instance, set_port, host, 0, host->feature_list);
  lilv_state_free(state);
  return true;
}

// Saved as "Opener.lv2", a state is the preset "Opener" to other hosts.
static const char* label_of(const char* folder, char label[NAME_MAX + 1]) {
  char path[PATH_MAX];
  (void)snprintf(label, NAME_MAX + 1, "%s",
                 realpath(folder, path) ? strrchr(path, '/') + 1 : "song");
  char* dot = strrchr(label, '.');
  if (dot && !strcmp(dot, ".lv2")) *dot = '\0';
  return label;
}

bool host_can_save(const char* folder) {
  if ((!mkdir(folder, 0777) || errno == EEXIST) && !access(folder, W_OK)) return true;
  return complain("cannot save to %s: %s", folder, strerror(errno));
}

// lilv's entry names only the plugin that was running.
static bool offer_to_all_plugins(const char* folder) {
  char path[PATH_MAX];
  (void)snprintf(path, sizeof path, "%s/manifest.ttl", folder);
  FILE* file = fopen(path, "a");
  if (!file) return false;
  for (int i = 0; i < PLUGIN_KINDS; i++) {
    (void)fprintf(file, "<state.ttl> <%s> <%s> .\n", LV2_CORE__appliesTo, PORT_LAYOUTS[i].uri);
  }
  return !fclose(file);
}

static bool write_state(Host* host, const char* folder) {
  char label[NAME_MAX + 1];
  StateFiles files = {.folder = folder};
  LV2_State_Map_Path map_path = state_files_map_path(&files);
  const LV2_Feature* features[] = {&(LV2_Feature){LV2_STATE__mapPath, &map_path}, NULL};
  LilvState* state = lilv_state_new_from_instance(
      host->bundle->plugin, host->instance, &urid_map, NULL, folder, folder, folder, get_port, host,
      LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE, features);
  if (state) lilv_state_set_label(state, label_of(folder, label));
  const bool written = state && !files.failed &&
                       !lilv_state_save(host->bundle->world, &urid_map, &urid_unmap, state, NULL,
                                        folder, "state.ttl") &&
                       offer_to_all_plugins(folder);
  lilv_state_free(state);
  if (!written) return !files.failed && complain("cannot save to %s", folder);
  state = bundle_saved_state(host->bundle, folder);  // lilv does not notice a full disk
  lilv_state_free(state);
  return state != NULL;
}

bool host_save(Host* host, const char* folder) {
  if (!host_can_save(folder)) return false;
  char file[PATH_MAX];
  char old[PATH_MAX];
  (void)snprintf(file, sizeof file, "%s/state.ttl", folder);
  (void)snprintf(old, sizeof old, "%s/state.ttl.old", folder);
  const bool had_one = !rename(file, old);
  const bool saved = write_state(host, folder);
  if (had_one) (void)(saved ? unlink(old) : rename(old, file));
  return saved;
}
