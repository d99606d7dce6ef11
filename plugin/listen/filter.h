// Decides which MIDI messages are onsets. Real-time safe.
#pragma once

#include "listen/kit.h"
#include "midi/message.h"

/// The rate limit: onsets beyond this many a second, after a burst, are dropped.
#define MOST_ONSETS_A_SECOND 400
enum { MOST_ONSETS_AT_ONCE = 64 };

/// The highest velocity that a hand sends by grabbing a cymbal.
enum { LOUDEST_GRAB = 60 };

typedef struct {
  int channel;  ///< 1 to 16, or 0 for any
  int note_low, note_high;
  int min_velocity;
  float guard_ms;
} FilterSettings;

/// What the retrigger guard holds back after an onset.
typedef enum {
  GUARD_ALL,     ///< every note
  GUARD_NOTE,    ///< the same note
  GUARD_ECHOES,  ///< the same note unless louder, as in a flam; and the stray notes of
                 ///< a hi-hat pedal or a choked cymbal
} Guard;

typedef struct {
  double last_s[MIDI_NOTES], latest_s, pedal_s;
  double choked_s[MIDI_NOTES];  ///< until when a hand is taken to be on each pad
  uint8_t last_velocity[MIDI_NOTES], pedal_velocity;
  double allowance;  ///< onsets left under the rate limit, as of `latest_s`
} Filter;

void filter_init(Filter* filter);

/// Takes a cymbal's key pressure, by which kits report a hand on it and its release. Returns
/// whether it is the first of those.
bool filter_hear_choke(Filter* filter, const FilterSettings* settings, Message message,
                       double now_s);

/// `drum` is what the message's note stands for on this kit.
bool filter_admits(Filter* filter, const FilterSettings* settings, Guard guard, Message message,
                   Drum drum, double now_s);
