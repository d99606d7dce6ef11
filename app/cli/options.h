// The command line of `app`, `run` and `render`.
#pragma once

#include "app/devices/rig_options.h"
#include "processor/processor.h"

#define USUAL_RATE_HZ 48000
#define USUAL_PORT 8470

typedef struct {
  const char *preset, *state, *save_state;
  const char* texts[TEXTS];
  const char *set_list, *mute, *outputs;
  List settings;
  const char* input;  ///< a MIDI file, or for `render` any sound file
  double tail_s;

  const char *output, *events, *audio;
  double rate_hz;  ///< 0 unless it is given
  double block;

  double port, osc_in_port;  ///< the second is -1 unless it is given
  bool lan, no_browser, demo, window;

  RigOptions rig;
  bool help;
} Options;

/// `argv[0]` is the command.
bool options_parse(Options* options, int argc, char** argv, Error* error);

/// Makes any set list the clip, and has it played. Parsing does so for all but `app`.
bool options_choose_clip(Options* options, Error* error);

void options_help(void);

/// Checks what getopt_long() has just returned.
bool options_is_known(int letter, char* const* argv, Error* error);

/// Reads the value of an option or a port.
bool options_number(const char* name, const char* text, double low, double high, bool whole,
                    double* number, Error* error);
