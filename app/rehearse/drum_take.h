// One playing of a song, as strokes.
#pragma once

#include "base/error.h"
#include "listen/stroke.h"
#include "track/grid.h"

enum { LONGEST_TAKE_MINUTES = 30 };

typedef struct {
  Stroke* strokes;
  int count, room;
  double length_s;
  Ramp cue;  ///< where the song was just before bar 1, if that is known; or zero
  StrokeBuilder builder;
} DrumTake;

void drum_take_init(DrumTake* take);
void drum_take_free(DrumTake* take);

/// Makes all of it later.
void drum_take_shift(DrumTake* take, double seconds);

/// Hits must come in order, or nearly. drum_take_end() follows the last.
bool drum_take_add(DrumTake* take, Hit hit, Error* error);
bool drum_take_end(DrumTake* take, double length_s, Error* error);

/// From a MIDI file, or a recording of the drums.
bool drum_take_read(DrumTake* take, const char* path, Error* error);
