#include "app/cli/apply_options.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "app/cli/console.h"
#include "engine/control_refusal.h"
#include "setlist/values.h"

static bool parse_label(const Control* control, const char* text, float* value) {
  static const char* const SWITCH[] = {"off", "on", NULL};
  const char* const* labels = control->kind <= KIND_TRIGGER ? SWITCH : control->labels;
  for (int i = 0; labels && labels[i]; i++) {
    *value = control->min + (float)i;
    if (*text && !strcasecmp(text, labels[i])) return true;
  }
  return false;
}

static bool parse_value(const Control* control, const char* text, float* value, Error* error) {
  if (parse_label(control, text, value)) return true;
  double number = 0;
  const bool valid = options_number(control->symbol, text, control->min, control->max,
                                    control->kind != KIND_REAL, &number, error);
  *value = (float)number;
  return valid && (control_limit(control, *value) == *value || control_refuse(control, error));
}

static bool apply_setting(float* controls, const char* setting, Error* error) {
  const char* equals = strchr(setting, '=');
  if (!equals) return fail(error, "--set needs SYMBOL=VALUE, not \"%s\"", setting);
  char symbol[64];
  (void)snprintf(symbol, sizeof symbol, "%.*s", (int)(equals - setting), setting);
  const int control = control_find(symbol);
  if (control < 0) {
    return fail(error, "there is no port \"%s\"; `forebeat ports` lists them", symbol);
  }
  if (!control_is_input(control)) return fail(error, "%s is an output, and cannot be set", symbol);
  return parse_value(&CONTROLS[control], equals + 1, &controls[control], error);
}

static bool apply_outputs(float* controls, const char* outputs, Error* error) {
  const int control = control_find("outputs");
  if (!FOREBEAT_SOUND) {
    return fail(error, "--outputs needs Forebeat Stage, which was left out of this build");
  }
  return parse_label(&CONTROLS[control], outputs, &controls[control]) ||
         fail(error, "--outputs must be stereo, split, 4, 6 or 8, not \"%s\"", outputs);
}

bool options_apply(const Options* options, const Bundle* bundle, StartState* start, Error* error) {
  if ((options->state &&
       !states_take(bundle, bundle_saved_state(bundle, options->state, error), start)) ||
      (options->preset &&
       !states_take(bundle, bundle_preset(bundle, options->preset, error), start))) {
    return false;
  }
  for (int i = 0; i < options->settings.count; i++) {
    if (!apply_setting(start->controls, options->settings.items[i], error)) return false;
  }
  if (options->outputs && !apply_outputs(start->controls, options->outputs, error)) return false;
  uint16_t mutes = 0;
  if (options->mute && !value_read_channels(options->mute, &mutes)) {
    return fail(error, "--mute must list channels from 1 to 16, not \"%s\"", options->mute);
  }
  if (options->mute) start->controls[control_find("mute")] = mutes;
  for (Text text = 0; text < TEXTS; text++) {
    const char* refusal = options->texts[text] ? text_refusal(text, options->texts[text]) : NULL;
    if (refusal) return fail(error, "%s", refusal);
  }
  return true;
}

static bool apply_text(Playback* playback, const Bundle* bundle, Text text, const char* value,
                       Error* error) {
  char* path = text == TEXT_CLIP ? realpath(value, NULL) : NULL;
  const int cause = errno;
  if (text == TEXT_CLIP && !path && !(path = bundle_clip(bundle, value))) {
    return fail(error, "cannot read the clip %s: %s", value, strerror(cause));
  }
  const bool is_set = playback_set_text(playback, text, path ? path : value, error);
  free(path);
  return is_set;
}

Playback* playback_from_options(const Options* options, const Bundle* bundle, double rate_hz,
                                Error* error) {
  StartState start = {0};
  controls_default(start.controls);
  if (!options_apply(options, bundle, &start, error)) return NULL;
  Playback* playback = playback_new(rate_hz, start.controls, bundle->folder, CONSOLE, error);
  bool is_made = playback && (!start.has_state ||
                              loader_restore(&playback->processor.session.loader, &start.state,
                                             start.damage, false) ||
                              fail_for_memory(error));
  for (Text text = 0; is_made && text < TEXTS; text++) {
    const char* value = options->texts[text];
    is_made = !value || apply_text(playback, bundle, text, value, error);
  }
  if (is_made) return playback;
  playback_free(playback);
  return NULL;
}
