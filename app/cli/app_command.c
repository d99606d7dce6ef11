#include "app/cli/app_command.h"

#include "host-test/complain.h"

const char* app_option_of_run(const Options* options) {
  return options->texts[TEXT_CLIP] && !options->set_list ? "clip"
         : options->state                                ? "state"
         : options->save_state                           ? "save-state"
         : options->input                                ? "play"
         : options->rig.window                           ? "window"
                                                         : NULL;
}

#if FOREBEAT_APP

#include <stdlib.h>

#include "app/card/server_process.h"
#include "app/cli/apply_options.h"
#include "app/cli/console.h"
#include "app/cli/status_line.h"
#include "app/player/player.h"
#include "app/server/app.h"
#include "base/text.h"

typedef struct {
  const Options* options;
  const Bundle* bundle;
} GivenOptions;

static bool take_ports(const List* names, ChosenPorts* ports) {
  if (names->count > MOST_CHOSEN) {
    return complain("the app takes up to %d ports of a kind", MOST_CHOSEN);
  }
  if (names->count) *ports = (ChosenPorts){.count = names->count};
  for (int i = 0; i < names->count; i++) text_copy(ports->at[i], PORT_NAME_SIZE, names->items[i]);
  return true;
}

// The plugin is run on them, so that they mean just what they do to `run`.
static bool take_settings(const GivenOptions* given, PlayerSettings* settings) {
  Options options = *given->options;
  options.texts[TEXT_CLIP] = NULL;
  Host* host = host_new(given->bundle, USUAL_RATE_HZ, false);
  if (host) memcpy(host->controls, settings->controls, sizeof host->controls);
  const bool taken = host && host_apply_options(host, &options, false);
  for (int i = 0; taken && i < CONTROL_COUNT; i++) {
    if (control_is_remembered(i)) settings->controls[i] = host->controls[i];
  }
  host_free(host);
  if (options.texts[TEXT_PADS]) text_copy(settings->pads, PADS_TEXT_SIZE, options.texts[TEXT_PADS]);
  if (options.texts[TEXT_OSC_HOST]) {
    text_copy(settings->osc_host, HOST_SIZE, options.texts[TEXT_OSC_HOST]);
  }
  return taken;
}

static bool adjust(const void* context, AppSettings* memory) {
  const GivenOptions* given = context;
  const RigOptions* rig = &given->options->rig;
  RigChoice* choice = &memory->player.rig;
  if (rig->link && !FOREBEAT_LINK) return complain("--link was left out of this build");
  choice->link |= rig->link;
  choice->timebase |= rig->timebase;
  if (given->options->osc_in_port >= 0) memory->osc_in_port = (int)given->options->osc_in_port;
  // Which of them are MIDI is not known until there is a server.
  if (rig->destinations.count) memset(choice->outputs.chosen, 0, sizeof choice->outputs.chosen);
  return take_ports(&rig->sources, &choice->ports[CHOSEN_KIT]) &&
         take_ports(&rig->microphones, &choice->ports[CHOSEN_MICROPHONE]) &&
         take_ports(&rig->destinations, &choice->ports[CHOSEN_MIDI_OUT]) &&
         take_settings(given, &memory->player);
}

bool app_command(const Options* options) {
  Bundle bundle;
  if (!bundle_open(&bundle, PLUGIN_STAGE8)) return false;
  char* built_in = bundle_clip(&bundle, "rock");
  AppOptions app = {.list = options->set_list,
                    .port = (int)options->port,
                    .is_on_lan = options->lan,
                    .opens_browser = !options->no_browser,
                    .plays_demo = options->demo,
                    .client.no_latency = options->rig.no_latency,
                    .built_in = built_in,
                    .say = status_line_say,
                    .adjust = adjust,
                    .context = &(GivenOptions){options, &bundle}};
  text_copy(app.client.name, PORT_NAME_SIZE, options->rig.name);
  text_copy(app.client.server, PORT_NAME_SIZE, options->rig.server ? options->rig.server : "");
  const bool done = console_start() && app_run(&app);
  console_flush();
  free(built_in);
  bundle_close(&bundle);
  return done;
}

bool app_process_command(char** words) {
  return strcmp(*words, PLAYER_COMMAND) ? server_process_run(words) : player_run(words);
}

#else

bool app_command(const Options* options) {
  (void)options;
  return complain("the app was left out of this build: `forebeat run --auto` plays without it");
}

bool app_process_command(char** words) { return complain("%s was left out of this build", *words); }

#endif
