// Judges whether a reading's last beats look like drumming written down properly: at the right
// level, on the beat, and with the bar line where. Many readings fit the strokes equally well (half
// and double tempo, the off-beat); this small trained network chooses. Real-time safe.
#pragma once

#include "listen/stroke.h"
#include "track/grid.h"

#define JUDGED_BEATS 8
enum {
  BEAT_INPUTS = SLOTS * VOICES + SLOTS + 4,
  BEAT_FEATURES = 24,
  TEMPO_BANDS = 10,
  CONTEXT_INPUTS = TEMPO_BANDS + (MOST_BEATS - 1) + 4,
  JUDGE_HIDDEN = 48
};

/// One beat as a reading wrote it down. Each byte is one input of the network.
typedef struct {
  uint8_t accent[SLOTS][VOICES];
  uint8_t open_hat[SLOTS];  ///< the hi-hat's accent again, if it was open
  // Fills and changes of pattern point to the bar line.
  uint8_t added, dropped;  ///< hits that the last bars did not have, and the reverse
  uint8_t strays, strokes;
} WrittenBeat;

/// What the network's first layer makes of a beat.
typedef struct {
  float feature[BEAT_FEATURES];
  uint8_t positive[BEAT_FEATURES];  ///< the indices of those that are,
  int count;                        ///< and how many
} BeatDigest;

/// What else the judge is told about a reading.
typedef struct {
  float w;
  int beats_per_bar;
  int beats_heard;
  float fit;   ///< 0 to 1: how near to its slots the strokes fall
  float edge;  ///< nats a stroke by which it foresees better than the best reading: mostly negative
} JudgeContext;

BeatDigest judge_digest(const WrittenBeat* beat);

/// The network's inputs for a context. Public so that training sees just what the plugin does.
void judge_context_inputs(JudgeContext context, float inputs[CONTEXT_INPUTS]);

/// `beats` has the newest first. Gives the log odds, against the reading being wrong, that it is
/// right and the newest beat is beat 0, 1, … of its bar.
void judge_verdicts(const BeatDigest beats[JUDGED_BEATS], JudgeContext context,
                    float verdicts[MOST_BEATS]);
