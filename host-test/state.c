#include "host-test/state.h"

#include <errno.h>
#include <limits.h>
#include <lv2/state/state.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "host-test/state_files.h"
#include "host-test/urids.h"

static void set_port(const char* symbol, void* data, const void* value, uint32_t size,
                     uint32_t type) {
  float* controls = data;
  const int control = control_find(symbol);
  if (control < 0 || size < sizeof(float)) return;
  if (type == urid(LV2_ATOM__Float)) controls[control] = *(const float*)value;
  if (type == urid(LV2_ATOM__Double)) controls[control] = (float)*(const double*)value;
  if (type == urid(LV2_ATOM__Int) || type == urid(LV2_ATOM__Bool)) {
    controls[control] = (float)*(const int32_t*)value;
  }
}

static const void* get_port(const char* symbol, void* data, uint32_t* size, uint32_t* type) {
  static const float OFF = 0;
  const float* controls = data;
  *size = sizeof(float);
  *type = urid(LV2_ATOM__Float);
  return strcmp(symbol, "freewheel") ? &controls[control_find(symbol)] : &OFF;
}

bool state_restore(StateOwner owner, LilvState* state) {
  if (!state) return false;
  lilv_state_restore(state, owner.instance, set_port, owner.controls, 0, NULL);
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

bool state_can_save(const char* folder, Error* error) {
  if ((!mkdir(folder, 0777) || errno == EEXIST) && !access(folder, W_OK)) return true;
  return fail(error, "cannot save to %s: %s", folder, strerror(errno));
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

static bool write_state(StateOwner owner, const char* folder, Error* error) {
  char label[NAME_MAX + 1];
  StateFiles files = {.folder = folder};
  LV2_State_Map_Path map_path = state_files_map_path(&files);
  const LV2_Feature* features[] = {&(LV2_Feature){LV2_STATE__mapPath, &map_path}, NULL};
  lilv_plugin_get_num_ports(owner.bundle->plugin);  // lilv saves only ports that it has read
  LilvState* state = lilv_state_new_from_instance(
      owner.bundle->plugin, owner.instance, &urid_map, NULL, folder, folder, folder, get_port,
      owner.controls, LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE, features);
  if (state) lilv_state_set_label(state, label_of(folder, label));
  const bool written = state && !*files.error.text &&
                       !lilv_state_save(owner.bundle->world, &urid_map, &urid_unmap, state, NULL,
                                        folder, "state.ttl") &&
                       offer_to_all_plugins(folder);
  lilv_state_free(state);
  if (!written) {
    return *files.error.text ? fail(error, "%s", files.error.text)
                             : fail(error, "cannot save to %s", folder);
  }
  state = bundle_saved_state(owner.bundle, folder, error);  // lilv does not notice a full disk
  lilv_state_free(state);
  return state != NULL;
}

bool state_save(StateOwner owner, const char* folder, Error* error) {
  if (!state_can_save(folder, error)) return false;
  char file[PATH_MAX];
  char old[PATH_MAX];
  (void)snprintf(file, sizeof file, "%s/state.ttl", folder);
  (void)snprintf(old, sizeof old, "%s/state.ttl.old", folder);
  const bool had_one = !rename(file, old);
  const bool saved = write_state(owner, folder, error);
  if (had_one) (void)(saved ? unlink(old) : rename(old, file));
  return saved;
}
