// What the app and its player say to each other.
//
// The player is a process of its own. So nothing that browsers or imports do shares memory with the
// audio thread, the app outlives the sound server, and every note is ended if the app is killed.
#pragma once

#include "app/rig/device_list.h"
#include "app/rig/live_report.h"
#include "app/rig/remote.h"
#include "system/host_lookup.h"

#define PLAYER_COMMAND "app-player"

enum { NEWS_SIZE = 1024 };

/// The first three are as in DeviceKind. The command line does not say which of its outputs are for
/// MIDI, so until they have been seen, the third has them all.
typedef enum {
  CHOSEN_KIT,
  CHOSEN_MICROPHONE,
  CHOSEN_MIDI_OUT,
  CHOSEN_PEDALS,
  CHOSEN_KINDS
} ChosenKind;

typedef struct {
  ChosenPorts ports[CHOSEN_KINDS];
  OutputPorts outputs;
  bool link, timebase;
} RigChoice;

typedef struct {
  float controls[CONTROL_COUNT];
  char pads[PADS_TEXT_SIZE], osc_host[HOST_SIZE];
  RigChoice rig;
  char list[PATH_SIZE];
  char last_good[SHORT_PATH_SIZE];  ///< a copy of that
  int song;                         ///< from 0
} PlayerSettings;

static inline Outputs player_outputs(const PlayerSettings* settings) {
  return (Outputs)settings->controls[control_find("outputs")];
}

/// Whether a player that was started with some settings can take on others, or must give way.
static inline bool player_can_become(const PlayerSettings* old, const PlayerSettings* new) {
  return old->rig.link == new->rig.link &&
         old->rig.timebase == new->rig.timebase&& player_outputs(old) == player_outputs(new);
}

/// How to reach JACK, as the command line said.
typedef struct {
  char name[PORT_NAME_SIZE], server[PORT_NAME_SIZE];  ///< the second may be empty
  bool no_latency;
  char lock[PATH_SIZE];  ///< a file whose lock the last player has until it has gone
} PlayerClient;

/// What a player needs to know of the one before it.
typedef struct {
  bool was_there;       ///< in this run of the app
  bool is_interrupted;  ///< by a fault, so that the band may be in the middle of a song,
  Ramp place;           ///< and was here, as its last Readout had it
} LastPlayer;

typedef struct {
  PlayerClient client;
  LastPlayer last;
  PlayerSettings settings;  ///< with no list, if that has no songs
} PlayerStart;

typedef enum {
  // To the player.
  MESSAGE_START,    ///< the first
  MESSAGE_COMMAND,  ///< as far as the end of its text
  MESSAGE_RIG,
  MESSAGE_TEST_SOUND,  ///< a command too: on the output of its number, from 0
  MESSAGE_DRUMMER,     ///< a command too: has the generated one play the demo song
  // From it.
  MESSAGE_REPORT,
  MESSAGE_DEVICES,
  MESSAGE_NEWS,
  MESSAGE_COMPLAINT,
  MESSAGE_NO_SERVER,  ///< a complaint too, and its last
} MessageKind;

typedef union {
  PlayerStart start;
  RemoteCommand command;
  RigChoice rig;
  LiveReport report;
  DeviceList devices;
  char text[NEWS_SIZE];
} PlayerMessage;
