#include "presets.h"

#include <string.h>

#include "engine/controls.h"

const Preset PRESETS[PRESET_COUNT] = {
    {"click", "Follows a drummer: note 76 on downbeats, 77 on other beats", {{0}}},
    {"shadow", "Plays the hits it expects from the drummer", {{"player", PLAYER_SHADOW}}},
    {"bass",
     "A bass on channel 2 with the expected kicks, from chords on channel 1",
     {{"player", PLAYER_BASS},
      {"out_channel", 2},
      {"chord_channel", 1},
      {"length_ms", 300},
      {"anchor", 1}}},
    {"backing",
     "Plays a recording or a MIDI clip in the drummer's time",
     {{"player", PLAYER_BACKING}, {"anchor", 1}}},
    {"clock", "MIDI clock", {{"player", PLAYER_NONE}, {"clock", 1}, {"anchor", 1}}},
    {"visuals",
     "OSC for visuals: beats, phases and hits, to port 9000",
     {{"player", PLAYER_NONE}, {"osc", 1}, {"osc_port", 9000}}},
    {"resolume",
     "OSC for Resolume: tempo and resync, to port 7000",
     {{"player", PLAYER_NONE}, {"osc", 1}, {"osc_profile", PROFILE_RESOLUME}, {"osc_port", 7000}}},
    {"qlcplus",
     "OSC for QLC+: buttons on beats and hits, sliders on phases, to port 7700",
     {{"player", PLAYER_NONE}, {"osc", 1}, {"osc_profile", PROFILE_QLCPLUS}, {"osc_port", 7700}}},
    {"interval", "Note 76 when the next onset is due, without noise", {{"mode", MODE_INTERVAL}}},
    {"rivest-bengio",
     "The paper's unit as published: slow to learn, noisy and early",
     {{"mode", MODE_INTERVAL},
      {"alpha", 0.1F},
      {"beta", 0.15F},
      {"theta", 0.85F},
      {"forgiving", 0}}},
};

static bool is_among(const Control* control, const char* const* symbols) {
  while (*symbols && strcmp(control->symbol, *symbols) != 0) symbols++;
  return *symbols != NULL;
}

static bool is_purpose(const Control* control) {
  static const char* const OTHERS[] = {"mode",   "anchor", "thru",        "freeze", "hold",
                                       "repeat", "osc",    "osc_profile", NULL};
  static const char* const RIG[] = {"clock_restart", "clock_ticking", "mute", NULL};
  if (is_among(control, OTHERS)) return true;
  return !is_among(control, RIG) &&
         (control->group == GROUP_PLAY || control->group == GROUP_INTERVAL);
}

bool preset_value(const Preset* preset, int control, float* value) {
  for (int i = 0; i < MOST_PRESET_VALUES && preset->values[i].symbol; i++) {
    *value = preset->values[i].value;
    if (!strcmp(preset->values[i].symbol, CONTROLS[control].symbol)) return true;
  }
  *value = CONTROLS[control].initial;
  return is_purpose(&CONTROLS[control]);
}
