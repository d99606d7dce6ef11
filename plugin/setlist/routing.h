// Where each channel of an audio file is sent, and how loud.
#pragma once

#include "base/error.h"
#include "setlist/outputs.h"

/// The side of a file that has its own click.
typedef enum { SPLIT_NONE, SPLIT_LEFT, SPLIT_RIGHT } Split;

/// What the set list asks for. Zeroed, it sends each channel to the output of its own number.
typedef struct {
  int first, last;  ///< outputs, from 1
  Split split;
  float level_db;
} Routing;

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

/// Fails if the file has the wrong number of channels for what is asked.
bool routing_sends(Routing routing, int channels, Sends* sends, Error* error);
