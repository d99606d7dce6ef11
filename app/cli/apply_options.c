#include "app/cli/apply_options.h"

#include <errno.h>
#include <stdlib.h>
#include <strings.h>

#include "host-test/complain.h"
#include "host-test/state.h"
#include "setlist/values.h"

static bool parse_label(const Control* control, const char* text, float* value) {
  static const char* const SWITCH[] = {"off", "on", NULL};
  const char* const* labels = control->kind <= KIND_TRIGGER ? SWITCH : control->labels;
  for (int i = 0; labels && labels[i]; i++) {
    *value = control->min + (float)i;
    if (!strcasecmp(text, labels[i])) return true;
  }
  return false;
}

static bool parse_value(const Control* control, const char* text, float* value) {
  if (parse_label(control, text, value)) return true;
  double number = 0;
  const bool valid = options_number(control->symbol, text, control->min, control->max,
                                    control->kind != KIND_REAL, &number);
  *value = (float)number;
  return valid;
}

static bool apply_setting(Host* host, const char* setting) {
  const char* equals = strchr(setting, '=');
  if (!equals) return complain("--set needs SYMBOL=VALUE, not \"%s\"", setting);
  char symbol[64];
  (void)snprintf(symbol, sizeof symbol, "%.*s", (int)(equals - setting), setting);
  const int control = control_find(symbol);
  if (control < 0) return complain("there is no port \"%s\"; `forebeat ports` lists them", symbol);
  if (!control_is_input(control)) return complain("%s is an output, and cannot be set", symbol);
  return parse_value(&CONTROLS[control], equals + 1, &host->controls[control]);
}

static bool apply_text(Host* host, Text text, const char* value) {
  char* path = text == TEXT_CLIP ? realpath(value, NULL) : NULL;
  const int cause = errno;
  if (text == TEXT_CLIP && !path && !(path = bundle_clip(host->bundle, value))) {
    return complain("cannot read the clip %s: %s", value, strerror(cause));
  }
  if (strlen(value) > PORT_BYTES / 2) return complain("the value \"%.20s...\" is too long", value);
  const int errors = host->errors;
  host_set_text(host, text, path ? path : value);
  free(path);
  return host->errors == errors;
}

static bool apply_outputs(Host* host, const char* outputs) {
  const int control = control_find("outputs");
  if (outputs && !port_layout_has_sound(host->bundle->layout)) {
    return complain("--outputs needs Forebeat Stage, which was left out of this build");
  }
  if (outputs && !parse_label(&CONTROLS[control], outputs, &host->controls[control])) {
    return complain("--outputs must be stereo, split, 4, 6 or 8, not \"%s\"", outputs);
  }
  host_fix_outputs(host);
  return true;
}

bool host_apply_options(Host* host, const Options* options, bool freewheel) {
  if (options->state && !host_restore(host, bundle_saved_state(host->bundle, options->state))) {
    return false;
  }
  if (options->preset && !host_restore(host, bundle_preset(host->bundle, options->preset))) {
    return false;
  }
  for (int i = 0; i < options->settings.count; i++) {
    if (!apply_setting(host, options->settings.items[i])) return false;
  }
  if (!apply_outputs(host, options->outputs)) return false;
  uint16_t mutes = 0;
  if (options->mute && !value_read_channels(options->mute, &mutes)) {
    return complain("--mute must list channels from 1 to 16, not \"%s\"", options->mute);
  }
  if (options->mute) *host_control(host, "mute") = mutes;
  // Freewheeling keeps OSC from being aimed before its destination has been set.
  *host_control(host, "freewheel") = 1;
  for (Text text = 0; text < TEXTS; text++) {
    if (options->texts[text] && !apply_text(host, text, options->texts[text])) return false;
  }
  *host_control(host, "freewheel") = freewheel ? 1 : 0;
  return true;
}

Host* host_from_options(const Options* options, const Bundle* bundle, double rate_hz,
                        bool freewheel) {
  Host* host = host_new(bundle, rate_hz, false);
  if (host && host_apply_options(host, options, freewheel)) return host;
  host_free(host);
  return NULL;
}
