// What the app remembers from one run to the next. docs/app.md has the file's format.
#pragma once

#include "app/card/messages.h"
#include "app/http/access.h"
#include "app/http/json.h"
#include "app/player/messages.h"

typedef struct {
  PlayerSettings player;
  ServerChoice server;
  bool was_interrupted;        ///< true while the app runs, and unless it then ends between songs
  char song_title[NAME_SIZE];  ///< finds the place again in a list that has been edited since
  char given_list[PATH_SIZE];  ///< the last that the command line named, for its folder; or empty
  int osc_in_port;             ///< 0 for none
  AccessKeys keys;             ///< empty until there are any
} AppSettings;

/// Commands, and what only a host sets, are not.
bool control_is_remembered(int control);

/// What is missing gets its default. A file that cannot be understood is kept under another name,
/// and `damage` says so.
void memory_read(AppSettings* memory, const char* path, LoadError* damage);

/// In one step. Complains if it returns false.
bool memory_write(const AppSettings* memory, const char* path);

/// The rig, the pads and OSC, as both the file and the API have them.
void memory_describe_setup(const AppSettings* memory, cJSON* object);

/// Takes those of them that an object has. Complains if it returns false.
bool memory_take_setup(AppSettings* memory, const cJSON* object);

/// Takes in what the player has found. Each chosen port that is there goes under its own kind and
/// its lasting name, since the command line gives neither.
void memory_know_ports(AppSettings* memory, const DeviceList* devices);

void memory_add_pedal(AppSettings* memory, const char* name);
