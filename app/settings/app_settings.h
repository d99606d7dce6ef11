// What the app remembers from one run to the next. docs/app.md has the file's format.
#pragma once

#include "app/card/messages.h"
#include "app/json/json.h"
#include "app/player/messages.h"
#include "app/settings/access_keys.h"

typedef struct {
  PlayerSettings player;
  ServerChoice server;
  bool was_interrupted;        ///< true while the app runs, and unless it then ends between songs
  char song_title[NAME_SIZE];  ///< finds the place again in a list that has been edited since
  char given_list[PATH_SIZE];  ///< the last that the command line named, for its folder; or empty
  int osc_in_port;             ///< 0 for none
  AccessKeys keys;             ///< empty until there are any
  unsigned keys_changed;       ///< in this run
} AppSettings;

/// Commands and the host's own controls are not saved.
bool control_is_remembered(int control);

/// What is missing gets its default. A file that cannot be understood is kept under another name,
/// and this then fails with the defaults.
bool app_settings_read(AppSettings* settings, const char* path, Error* error);

/// The file's text, to be freed; or NULL.
char* app_settings_print(const AppSettings* settings);

/// The rig, the pads and OSC, as both the file and the API have them.
void app_settings_describe_setup(const AppSettings* settings, cJSON* object);

/// Takes those of them that an object has.
bool app_settings_take_setup(AppSettings* settings, const cJSON* object, Error* error);

/// Takes in what the player has found. Each chosen port that is there goes under its own kind and
/// its lasting name, since the command line gives neither.
void app_settings_know_ports(AppSettings* settings, const DeviceList* devices);

void app_settings_add_pedal(AppSettings* settings, const char* name);
