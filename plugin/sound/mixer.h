// Mixes the stretched buses, the click and the spoken cues to the outputs. Real-time safe.
#pragma once

#include "sound/click_synth.h"
#include "sound/stretchers.h"
#include "sound/voice.h"

enum { MOST_MIXED_FRAMES = 256, OUTPUT_PAIRS = MOST_OUTPUTS / 2 };

typedef struct {
  Outputs outputs;
  float hall_gain;   ///< of the backing, on all outputs but the ears'
  float ears_gain;   ///< of the backing there
  int taken_output;  ///< from 1: one that no stem may have; or 0
} MixerSettings;

typedef float Pair[2][MOST_MIXED_FRAMES];

/// Starts zeroed, but for its rate.
typedef struct {
  double rate_hz;
  ClickSynth click;            ///< sounds in the ears, or if there are none, in the hall
  CueVoice voice;              ///< only ever in the ears
  float hall_gain, ears_gain;  ///< on their way to the settings'
  float peaks[OUTPUT_PAIRS];   ///< of late, fading, for the limiters
  Pair pairs[OUTPUT_PAIRS];
  Pair backing;                   ///< all buses but the ears', as if there were only the hall
  float room[MOST_MIXED_FRAMES];  ///< the last of that, as loud as a microphone may hear it
} Mixer;

/// Takes frames from each stretcher, and writes them to each output that is not NULL.
void mixer_render(Mixer* mixer, Stretchers* stretchers, MixerSettings settings,
                  float* const outputs[MOST_OUTPUTS], uint32_t frames);
