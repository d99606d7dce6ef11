// Writes the groove down on the beat that is being followed. Real-time safe.
#pragma once

#include "groove/groove.h"
#include "groove/recent_beats.h"
#include "track/bank.h"

/// What is worth keeping of a song.
typedef struct {
  float bpm;  ///< 0 if nothing is known
  Bar bar;
} Song;

/// Where the groove is written, and how.
typedef struct {
  Groove* groove;
  RecentBeats* recent;
  const Song* known;  ///< a song to expect
  int beats_per_bar;
  double w;
  bool freeze;  ///< keep the groove as it is, once it has a bar
} Transcript;

/// Begins the groove anew from the bar that holds `position`: empty, or as the known song has it.
/// A frozen groove is kept.
void transcribe_begin(const Transcript* transcript, double position);

// `shift` turns the reading's beat numbers into the song's.

/// Writes the newest stroke where the reading put it.
void transcribe_latest(const Transcript* transcript, const Bank* bank, const Reading* reading,
                       int64_t shift);

/// Writes all that the reading remembers, after a change to another beat.
void transcribe_again(const Transcript* transcript, const Bank* bank, const Reading* reading,
                      int64_t shift);
