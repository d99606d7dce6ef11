// The small trained network that finds strokes in sound and names their drums. Each layer adds
// what it makes of three hops to its input, and looks further back than the one before, so the last
// sees 0.6 s. Real-time safe.
#pragma once

#include "mic/contrast.h"

enum {
  DETECTOR_INPUTS = sizeof(Contrasts) / sizeof(float),
  DETECTOR_WIDTH = 64,
  DETECTOR_LAYERS = 5,
  DETECTOR_TAPS = 3,
  DETECTOR_MEMORY = 128,  ///< hops: more than the deepest layer looks back
  HINDSIGHT_HOPS = 4,     ///< it speaks of the moment this long before the hop's end
};

typedef enum { PIECE_KICK, PIECE_SNARE, PIECE_HAT, PIECE_TOM, PIECE_CYMBAL, PIECES } Piece;

/// Another way to play a piece, or another of its kind.
typedef enum {
  ARTICULATION_STICK,
  ARTICULATION_OPEN,
  ARTICULATION_PEDAL,
  ARTICULATION_CRASH,
  ARTICULATIONS
} Articulation;

/// Each is from 0 to 1, and presumes the one before.
typedef struct {
  float stroke;  ///< a stroke adds 1.5 in all to the hops around it
  float piece[PIECES];
  float articulation[ARTICULATIONS];
  float strength[PIECES];
} Detection;

enum { DETECTOR_OUTPUTS = sizeof(Detection) / sizeof(float) };

/// Zeroed, it has heard nothing.
typedef struct {
  unsigned hops;
  float inputs[DETECTOR_LAYERS][DETECTOR_MEMORY][DETECTOR_WIDTH];
} DetectorNetwork;

Detection detector_network_run(DetectorNetwork* network, const Contrasts* contrasts);
