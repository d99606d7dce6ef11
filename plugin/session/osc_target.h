// Keeps the OSC sender's destination in step with the controls and the host name. Real-time safe.
#pragma once

#include "engine/engine.h"
#include "osc/sender.h"

/// Starts zeroed.
typedef struct {
  Destination present;
  int64_t check_frame;  ///< when to look at the settings again
} OscTarget;

/// To be called before the engine takes new controls, and after a change of host name.
void osc_target_note_controls(OscTarget* target, const Engine* engine, const Settings* controls);
static inline void osc_target_note_host(OscTarget* target) { target->check_frame = 0; }

/// To be called in each block that sends OSC.
void osc_target_update(OscTarget* target, OscSender* sender, const Engine* engine,
                       const char* host);
