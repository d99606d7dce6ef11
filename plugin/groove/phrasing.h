// What a beat's phrasing says about where the bar begins. A groove alone often cannot tell one from
// three, but fills end, crashes fall and patterns change at bar lines. A small network looks for
// such signs, and is trained on the sum of its votes over whole passages, so that one telling beat
// can outweigh many that only lean one way. Real-time safe.
#pragma once

#include "groove/recent_beats.h"

enum {
  PHRASE_BEATS = 8,
  PLAYED_INPUTS = 4 * VOICES,
  PHRASE_INPUTS = PLAYED_INPUTS + 4 * VOICES + 10 + 1,
  PHRASE_CONTEXT = MOST_BEATS - 1 + 6,
  PHRASE_FEATURES = 24,
  PHRASE_HIDDEN = 48,
};

/// The share of a sum of votes that is kept from one beat to the next.
#define VOTES_KEPT 0.99F

/// What the network is told about a beat. Public so that training sees just what the plugin does.
typedef struct {
  float beat[PHRASE_INPUTS];
  float context[PHRASE_CONTEXT];
} PhraseInputs;

/// What its first layer has made of the last beats, by their numbers modulo PHRASE_BEATS.
typedef struct {
  float features[PHRASE_BEATS][PHRASE_FEATURES];
} Phrasing;

void phrasing_describe(const RecentBeats* recent, int64_t number, int beats_per_bar, float w,
                       PhraseInputs* inputs);

/// Takes the beats in order, from 0. Gives nats for this one being beat 0, 1, … of its bar.
void phrasing_vote(Phrasing* phrasing, int64_t number, const PhraseInputs* inputs,
                   float votes[MOST_BEATS]);
