// Which port each audio output goes to. An output keeps its role: a port that goes missing silences
// only that role, and what is for the ears never shares a port with the hall or a stem. It knows
// ports only by their names.
#pragma once

#include "setlist/outputs.h"

enum { PORT_NAME_SIZE = 320, MOST_REPEATS = 128, MOST_CHOSEN = MOST_OUTPUTS };

typedef struct {
  const char* items[MOST_REPEATS];
  int count;
} List;

/// The names of some ports. With none, Forebeat chooses.
typedef struct {
  int count;
  char at[MOST_CHOSEN][PORT_NAME_SIZE];
} ChosenPorts;

/// Chosen in place of a port, it leaves a role silent.
#define NO_PORT "none"

/// The first eight are in the order of the outputs.
typedef enum {
  OUTPUT_HALL_LEFT,
  OUTPUT_HALL_RIGHT,
  OUTPUT_EARS_LEFT,
  OUTPUT_EARS_RIGHT,
  OUTPUT_SPLIT_EARS = MOST_OUTPUTS,
  OUTPUT_SPLIT_HALL,
  OUTPUT_ROLES
} OutputRole;

/// Of an output, from 0.
static inline OutputRole output_role(Outputs outputs, int output) {
  return (OutputRole)(outputs == OUTPUTS_SPLIT ? OUTPUT_SPLIT_EARS + output : output);
}

static inline bool output_is_for_ears(OutputRole role) {
  return role == OUTPUT_EARS_LEFT || role == OUTPUT_EARS_RIGHT || role == OUTPUT_SPLIT_EARS;
}

/// As in "hall_left", and as in "Hall left".
const char* output_role_key(OutputRole role);
const char* output_role_name(OutputRole role);

/// The port that each role with no chosen one has had, and waits for; or empty.
typedef struct {
  char of[OUTPUT_ROLES][PORT_NAME_SIZE];
} FoundPorts;

/// Starts zeroed.
typedef struct {
  ChosenPorts chosen[OUTPUT_ROLES];
  FoundPorts found;
} OutputPorts;

/// Chooses for each of the outputs in turn, and round again if there are more ports. A single port
/// gets the hall, an empty name is left to Forebeat, and so are all if there is none. Returns false
/// if there are too many.
bool output_ports_take_in_turn(OutputPorts* ports, Outputs outputs, const List* names);

/// The same the other way. `names` points into `ports`.
void output_ports_give_in_turn(const OutputPorts* ports, Outputs outputs, List* names);

typedef enum { PORT_UNSEEN, PORT_AUDIO, PORT_MIDI } PortType;

/// Of the ports that `--out` names, gives those for audio. One that has never been seen is told by
/// its name or by their number, since leaving it out would move the rest to other roles.
void output_ports_pick_audio(const List* names, const PortType* types, Outputs outputs,
                             List* audio);

/// Forgets what has been found, unless one of the outputs in use still has its port.
void output_ports_forget_if_moved(OutputPorts* ports, Outputs outputs, const List* hardware);

/// Gives the names that each output is to be connected to, whether or not they are there. Roles
/// with no chosen port get one of `hardware`, unless that is NULL. The names point into `ports`.
void output_ports_plan(OutputPorts* ports, Outputs outputs, const List* hardware,
                       List plan[MOST_OUTPUTS]);

/// It points into `chosen`.
List list_of_chosen(const ChosenPorts* chosen);

/// Its place, or -1.
int list_find(const List* list, const char* item);
