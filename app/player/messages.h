// What the app and its player say to each other.
//
// The player is a process of its own. So nothing that browsers or imports do shares memory with the
// audio thread, the app outlives the sound server, and every note is ended if the app is killed.
#pragma once

#include "app/rig/device_list.h"
#include "app/rig/live_report.h"
#include "app/rig/remote.h"
#include "base/host_lookup.h"

#define PLAYER_COMMAND "app-player"

enum { MOST_CHOSEN = MOST_OUTPUTS, NEWS_SIZE = 1024 };

/// The names of some ports. With none, Forebeat chooses.
typedef struct {
  int count;
  char at[MOST_CHOSEN][PORT_NAME_SIZE];
} ChosenPorts;

typedef struct {
  ChosenPorts ports[DEVICE_KINDS];
  bool link, timebase;
} RigChoice;

typedef struct {
  float controls[CONTROL_COUNT];
  char pads[PADS_TEXT_SIZE], osc_host[HOST_SIZE];
  RigChoice rig;
  char list[PATH_SIZE];
  int song;  ///< from 0
} PlayerSettings;

/// Whether a player that was started with some settings can take on others, or must give way.
static inline bool player_can_become(const PlayerSettings* old, const PlayerSettings* new) {
  const int outputs = control_find("outputs");
  return old->rig.link == new->rig.link && old->rig.timebase == new->rig.timebase &&
         old->controls[outputs] == new->controls[outputs];
}

/// How to reach JACK, as the command line said.
typedef struct {
  char name[PORT_NAME_SIZE], server[PORT_NAME_SIZE];  ///< the second may be empty
  bool no_latency;
  char lock[PATH_SIZE];  ///< a file whose lock the last player has until it has gone
} PlayerClient;

typedef struct {
  PlayerClient client;
  PlayerSettings settings;  ///< with no list, if that has no songs
} PlayerStart;

typedef enum {
  // To the player.
  MESSAGE_START,    ///< the first
  MESSAGE_COMMAND,  ///< as far as the end of its text
  MESSAGE_RIG,
  MESSAGE_TEST_SOUND,  ///< on the output of this number, from 0
  MESSAGE_DRUMMER,     ///< has the generated one play the demo song
  // From it.
  MESSAGE_REPORT,
  MESSAGE_DEVICES,
  MESSAGE_NEWS,
  MESSAGE_COMPLAINT,
} MessageKind;

typedef union {
  PlayerStart start;
  RemoteCommand command;
  RigChoice rig;
  int number;
  LiveReport report;
  DeviceList devices;
  char text[NEWS_SIZE];
} PlayerMessage;
