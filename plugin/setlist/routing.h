// Where each channel of an audio file is sent, and how loud.
#pragma once

#include "base/error.h"
#include "base/numbers.h"
#include "kinds/stem_kind.h"
#include "setlist/outputs.h"

/// The side of a file that has its own click; or what nobody is to hear, such as timecode.
typedef enum { SPLIT_NONE, SPLIT_LEFT, SPLIT_RIGHT, SPLIT_LEFT_OFF, SPLIT_RIGHT_OFF } Split;

static inline bool split_is_to_ears(Split split) {
  return split == SPLIT_LEFT || split == SPLIT_RIGHT;
}

/// That side's channel, from 0.
static inline int split_channel(Split split) {
  return split == SPLIT_RIGHT || split == SPLIT_RIGHT_OFF;
}

/// What the set list says of a file. Zeroed, it sends each channel to the output of its own number.
typedef struct {
  int first, last;  ///< outputs, from 1
  Split split;
  float level_db;
  bool is_off;    ///< it is not heard, but still counts in the song's length
  StemKind kind;  ///< unknown, unless it is stated
} Routing;

static inline bool routing_is_to(Routing routing, Bus bus) {
  return routing.first > bus_output(bus) && routing.last <= bus_output(bus) + bus_width(bus);
}

/// To a pair of outputs; or if it is on one side of the hall, to that side of the pair.
static inline Routing routing_moved(Routing routing, Bus pair) {
  routing.first = bus_output(pair) + max_int(routing.first, 1);
  routing.last = bus_output(pair) + (routing.last ? routing.last : 2);
  return routing;
}

static inline bool routings_are_same(Routing a, Routing b) {
  return a.first == b.first && a.last == b.last && a.split == b.split && a.level_db == b.level_db &&
         a.is_off == b.is_off && a.kind == b.kind;
}

static inline float routing_gain(Routing routing) {
  return routing.is_off ? 0 : gain_of_db(routing.level_db);
}

typedef enum { SIDE_LEFT, SIDE_RIGHT, SIDE_BOTH } Side;

typedef struct {
  int channel;
  Bus bus;
  Side side;
  float gain;
} Send;

typedef struct {
  int count;
  Send at[MOST_OUTPUTS];
} Sends;

/// They leave out its own gain. Fails if the file has the wrong number of channels for what is
/// asked.
bool routing_sends(Routing routing, int channels, Sends* sends, Error* error);
