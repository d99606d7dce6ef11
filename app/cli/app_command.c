#include "app/cli/app_command.h"

const char* app_option_of_run(const Options* options) {
  return options->texts[TEXT_CLIP] && !options->set_list ? "clip"
         : options->state                                ? "state"
         : options->save_state                           ? "save-state"
         : options->input                                ? "play"
         : options->window                               ? "window"
                                                         : NULL;
}

#if FOREBEAT_APP

#include <stdlib.h>
#include <string.h>

#include "app/card/server_process.h"
#include "app/cli/apply_options.h"
#include "app/cli/console.h"
#include "app/player/player.h"
#include "app/server/server.h"
#include "base/text.h"

typedef struct {
  const Options* options;
  const Bundle* bundle;
} GivenOptions;

static bool take_ports(const List* names, ChosenPorts* ports, Error* error) {
  if (names->count > MOST_CHOSEN) {
    return fail(error, "the app takes up to %d ports of a kind", MOST_CHOSEN);
  }
  if (names->count) *ports = (ChosenPorts){.count = names->count};
  for (int i = 0; i < names->count; i++) text_copy(ports->at[i], PORT_NAME_SIZE, names->items[i]);
  return true;
}

static bool take_settings(const GivenOptions* given, PlayerSettings* settings, Error* error) {
  const char* const* texts = given->options->texts;
  StartState start = {0};
  memcpy(start.controls, settings->controls, sizeof start.controls);
  if (!options_apply(given->options, given->bundle, &start, error)) return false;
  for (int i = 0; i < CONTROL_COUNT; i++) {
    if (control_is_remembered(i)) settings->controls[i] = start.controls[i];
  }
  if (texts[TEXT_PADS]) text_copy(settings->pads, PADS_TEXT_SIZE, texts[TEXT_PADS]);
  if (texts[TEXT_OSC_HOST]) text_copy(settings->osc_host, HOST_SIZE, texts[TEXT_OSC_HOST]);
  return true;
}

static bool adjust(const void* context, AppSettings* settings, Error* error) {
  const GivenOptions* given = context;
  const RigOptions* rig = &given->options->rig;
  RigChoice* choice = &settings->player.rig;
  if (rig->link && !FOREBEAT_LINK) return fail(error, "--link was left out of this build");
  choice->link |= rig->link;
  choice->timebase |= rig->timebase;
  if (given->options->osc_in_port >= 0) settings->osc_in_port = (int)given->options->osc_in_port;
  // Which of them are MIDI is not known until there is a server.
  if (rig->destinations.count) memset(choice->outputs.chosen, 0, sizeof choice->outputs.chosen);
  return take_ports(&rig->sources, &choice->ports[CHOSEN_KIT], error) &&
         take_ports(&rig->microphones, &choice->ports[CHOSEN_MICROPHONE], error) &&
         take_ports(&rig->destinations, &choice->ports[CHOSEN_MIDI_OUT], error) &&
         take_settings(given, &settings->player, error);
}

bool app_command(const Options* options, Error* error) {
  Bundle bundle;
  if (!bundle_open(&bundle, PLUGIN_STAGE8, error)) return false;
  ServerOptions server = {.app = {.list = options->set_list,
                                  .client.no_latency = options->rig.no_latency,
                                  .log = CONSOLE,
                                  .adjust = adjust,
                                  .context = &(GivenOptions){options, &bundle}},
                          .port = (int)options->port,
                          .is_on_lan = options->lan,
                          .opens_browser = !options->no_browser,
                          .plays_demo = options->demo};
  PlayerClient* client = &server.app.client;
  text_copy(client->name, PORT_NAME_SIZE, options->rig.name);
  text_copy(client->server, PORT_NAME_SIZE, options->rig.server ? options->rig.server : "");
  text_copy(client->bundle, PATH_SIZE, bundle.folder);
  const bool done = console_start(error) && server_run(&server, error);
  bundle_close(&bundle);
  return done;
}

bool app_process_command(char** words, Error* error) {
  return strcmp(*words, PLAYER_COMMAND) ? server_process_run(words, error)
                                        : player_run(words, error);
}

#else

bool app_command(const Options* options, Error* error) {
  (void)options;
  return fail(error, "the app was left out of this build: `forebeat run --auto` plays without it");
}

bool app_process_command(char** words, Error* error) {
  return fail(error, "%s was left out of this build", *words);
}

#endif
