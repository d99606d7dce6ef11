// Chooses the spoken cues: on the first beat of the bar before a section its name, and then the
// rest of that bar counted. If the song is sent elsewhere in that bar, the next beat has the new
// name. Real-time safe.
#pragma once

#include "clip/clip.h"
#include "form/route.h"

/// A word, and when it is to be said.
typedef struct {
  int word;               ///< of the vocabulary, or NO_WORD
  const SpokenWord* own;  ///< the band's own recording in its place, or NULL
  float gain;
  double beat_in_s;  ///< from now to its beat
} Utterance;

enum { NO_WORD = -1 };

typedef struct {
  void (*say)(void* context, Utterance utterance);
  void* context;
} VoiceSink;

/// Starts zeroed.
typedef struct {
  bool has_called;
  int64_t bar;  ///< in which it last did,
  int coming;   ///< and the section that it named
} LastCall;

/// What is to be said on a beat. `segue` is the song that this one runs into, or NULL.
Utterance caller_choose(LastCall* caller, const Chart* chart, int64_t tick, const Clip* clip,
                        const Clip* segue);

/// A guide track calls what follows in the recording. This gives the beats by which it is to be
/// read later in a bar, so that it calls what follows tonight.
double guide_shift(const Chart* chart, ChartBar bar, int64_t written_bars);

/// Whether it then has something to say. It has not of an end that it does not know.
bool guide_knows(const Chart* chart, ChartBar bar, int64_t written_bars);
