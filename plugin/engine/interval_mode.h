// Interval mode: one unit for all onsets, or one for each note. Real-time safe.
#pragma once

#include "engine/settings.h"
#include "model/interval.h"
#include "play/cue.h"
#include "play/midi_out.h"

typedef struct {
  MidiOut* midi_out;
  CueSink cues;
  const Settings* settings;  ///< the engine's
  bool per_note;             ///< as it was when the units were made
  IntervalSettings rules;
  Interval units[MIDI_NOTES];  ///< in the order of their first onsets
  uint8_t notes[MIDI_NOTES];
  int count;
  int latest;  ///< the unit that heard the last onset, which the status describes
} IntervalMode;

/// `mode` must be zeroed. Configure it before use, and after each change to the settings.
void interval_mode_init(IntervalMode* mode, MidiOut* out, CueSink cues, const Settings* settings);
void interval_mode_configure(IntervalMode* mode, double now_s);
void interval_mode_reset(IntervalMode* mode);
void interval_mode_hear(IntervalMode* mode, uint8_t note, double now_s);

double interval_mode_due_s(const IntervalMode* mode);
void interval_mode_step(IntervalMode* mode, double now_s);

Status interval_mode_status(const IntervalMode* mode, double now_s);
