// What the app and its player say to each other.
//
// The player is a process of its own. So nothing that browsers or imports do shares memory with the
// audio thread, the app outlives the sound server, and every note is ended if the app is killed.
#pragma once

#include "app/devices/device_list.h"
#include "app/playback/live_report.h"
#include "app/playback/order.h"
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
static inline bool player_can_become(const PlayerSettings* old, const PlayerSettings* wanted) {
  return old->rig.link == wanted->rig.link && old->rig.timebase == wanted->rig.timebase &&
         player_outputs(old) == player_outputs(wanted);
}

/// How to reach the sound server, as the command line said.
typedef struct {
  char name[PORT_NAME_SIZE], server[PORT_NAME_SIZE];  ///< the second may be empty
  bool no_latency;
  char lock[PATH_SIZE];    ///< a file whose lock the last player has until it has gone
  char bundle[PATH_SIZE];  ///< the folder that has the built-in clips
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

/// Of a rehearsal.
typedef struct {
  int count;
  TakenHit at[16];
} TakenHits;

typedef enum {
  // To the player.
  MESSAGE_START,  ///< the first
  MESSAGE_ORDER,  ///< as far as the end of its text
  MESSAGE_RIG,
  MESSAGE_TEST_SOUND,  ///< an ORDER_SIGNAL, whose signal the player has
  MESSAGE_DRUMMER,     ///< the same, with the generated one playing the demo song
  MESSAGE_CLICKS,      ///< the same, with those of a latency test

  // From it.
  MESSAGE_REPORT,
  MESSAGE_HITS,
  MESSAGE_DEVICES,
  MESSAGE_NEWS,
  MESSAGE_PROBLEM,
  MESSAGE_NO_SERVER,  ///< a problem too, and its last
} MessageKind;

typedef union {
  PlayerStart start;
  Order order;
  RigChoice rig;
  LiveReport report;
  TakenHits hits;
  DeviceList devices;
  char text[NEWS_SIZE];
} PlayerMessage;
