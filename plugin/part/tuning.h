// The tuned constants of following a drum part. Prices are in nats, as in track/tuning.h.
// docs/follower.md says how they were chosen.
#pragma once

// The chance of a sound in a step is a weighted mean of what the part has in these places.
static const float OWN_BAR = 0.02F;      // there,
static const float OWN_SECTION = 0.02F;  // at that point in each bar of its section,
static const float ITS_KIND = 0.4F;      // and of all sections of that kind,
static const float ANY_BEAT = 0.55F;     // at that point in any of their beats,
static const float ANY_STEP = 0.085F;    // anywhere in them,
static const float ANY_SECTION = 0.01F;  // and at that point in any bar of the song
static const float ANY_PLACE = 0.8F;     // the share of "any place" that is even over the beat
static const float LEAST_CHANCE = 0.01F;
static const float OPEN_OR_CLOSED = 0.04F;  // the share of hi-hats that may be played the other way
static const float OTHER_CYMBAL = 0.025F;   // and of any cymbal that may be taken for another
static const float OPENING_CRASH = 0.48F;   // the least chance of one on a section's first beat
static const float CLOSING_FILL = 0.05F;    // the share of its last half bar that may be any fill
static const float SAME_KIND = 0.55F;       // how alike two sections of one name must be

// What one beat can say about a place.
static const float SOUND_TRUST = 0.27F;  // its sounds are not independent, so they count for less
static const float ODD_BEAT = 0.015F;    // the chance that it is like none that is written there
static const float MOST_A_BEAT = 4.8F;
static const float ALIKE = 0.9F;        // a section this like the chart's can gain nothing on it,
static const float UNLIKE_GAIN = 9.2F;  // and another only so much for each unit less
static const float RIVAL_TOLL = 0.32F;  // a beat, so that small differences do not add up to a jump

// Leaving the written form.
static const float REPEAT_PRICE = 1.4F;    // at a section's end: round it again,
static const float PHRASE_PRICE = 4.0F;    // round its last four bars,
static const float VAMP_PRICE = 5.5F;      // or its last two or one,
static const float SKIP_PRICE = 3.1F;      // on to a later section,
static const float BACK_PRICE = 5.0F;      // or back to an earlier one
static const float EARLY_PRICE = 5.1F;     // within a section: on to the next, after a phrase,
static const float HURRIED_PRICE = 14.0F;  // and on top of that after any other bar,
static const float EXTRA_SHARE = 0.25F;    // but only this share, in a rest or in added bars
static const float JUMP_MARGIN = 0.5F;     // by which a rival must lead for the song to go there

// How well tonight's playing has matched the part, as an F-measure of hits.
static const float FIRST_MATCH = 0.85F;
static const float MATCH_ALPHA = 0.08F;  // a mean over about twelve beats
static const float POOR_MATCH = 0.4F;    // below this, the part says nothing about coming hits
static const float FAIR_MATCH = 0.6F;    // from here on it has a say beside the groove,
static const float CLOSE_MATCH = 0.9F;   // and from here the only one

// The same over fewer beats, which says whether the song is in its place.
static const float ALIGNMENT_ALPHA = 0.2F;  // so that a real slip shows within a bar
static const float ALIGNED_MATCH = 0.4F;
static const float SHIFT_MARGIN = 0.08F;  // by which a place nearby may match better, by chance

// Whether the kit names its cymbals as the part does. Rates are strokes a quarter note.
static const float KEEPING_TIME = 0.75F;
static const float HARDLY_PLAYED = 0.15F;
static const float RATE_ALPHA = 0.4F;  // a mean over about half a bar
enum { OPENING_BEATS = 8 };            // in which the band is surely where the song is
