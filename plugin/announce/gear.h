// Sends the band's gear what each section wants. Real-time safe.
//
// A program, a controller, and an OSC message with an argument are settings. A section that does
// not give one has it from the written sections before it, however the song got there. A note, and
// an OSC message with no argument, go out only as their own section begins.
#pragma once

#include "clip/clip.h"
#include "play/cue.h"
#include "play/midi_out.h"

/// Starts zeroed.
typedef struct {
  uint32_t in_force;  ///< a bit for each of the song's sends that the gear was last set by
} Gear;

typedef struct {
  const SectionSends* sends;
  const Form* form;  ///< as it is written
  MidiOut* out;
  const CueSink* osc;  ///< NULL if that is off
} GearSong;

/// Gives it a section's settings, before the song begins there.
void gear_prepare(Gear* gear, GearSong song, int section);

/// As a section begins.
void gear_enter(Gear* gear, GearSong song, int section, double now_s);
