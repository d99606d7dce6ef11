// The tuned constants of following a song. Costs are in nats, as in track/tuning.h.
#pragma once

#include "track/tuning.h"

// Switch costs: what it costs a reading to disagree with the pulse.
static const float COST_GROWS_S = 10.0F;   // a lock earns the next three over this long
static const float SWITCH_TEMPO = 10.0F;   // no leaving the tempo in a cross-rhythm
static const float SWITCH_PHASE = 5.0F;    // no slipping a slot
static const float SWITCH_BAR = 4.0F;      // no favour for a reading that needs another bar line
static const float COUNTED_TEMPO = 50.0F;  // the same three after a count-in
static const float COUNTED_PHASE = 20.0F;
static const float COUNTED_BAR = 60.0F;
static const float COUNTED_TURN = 12.0F;  // and no turning the beat around in a syncopation
static const float COUNTED_SLIP = 5.0F;   // a descendant may slip more cheaply,
static const float INTERRUPTED_BEATS =
    12.0F;                                  // and for nothing, this soon after a silence or a roll
static const float WRITTEN_SLIP = 12.0F;    // but dearly while the playing is as the part has it
static const float SWITCH_JUMP = 36.0F;     // for a descendant's sudden new tempo,
static const float UNMETRED_JUMP = 15.0F;   // or less, while the old one explains nothing
static const float UNMETRED_TEMPO = 24.0F;  // at which time any other tempo costs less too
static const float TOLD = 200.0F;          // more than any verdict: what the drummer gives is final
static const float LEVEL_GROWS_S = 40.0F;  // half and double cost TOLD after this long
static const float HINT_TEMPO = 15.0F;     // for leaving the tempo of the host or of a saved song

// What the judge usually says about a counted song.
static const float USUAL_VERDICT_S = 80.0F;  // it sinks slowly, so that a slip can be put right,
static const float FIRST_VERDICT_S = 4.0F;   // but this fast at first
static const float PROVEN_S = 5.0F;    // a song interrupted this early may be on the wrong beat
static const float LOST_BEATS = 8.0F;  // and after so many of noise, in the wrong bar

// Finding the bar line with no count-in, in nats of the phrasing's votes.
static const float VERDICT_SHARE = 0.05F;  // the judge is far surer than it should be
static const float FOUND_BAR = 0.25F;      // so that it does not flit between two that are level
static const float SLIPPED_BAR = 12.0F;    // against a count-in whose beat may have been lost

// Locking on without a count-in.
enum { FEWEST_STROKES = 5, FEWEST_BEATS = 3 };
static const float STOP_PAUSE_S = 1.6F;  // after a stop command, a pause this long will do
static const float LOCK_SOON_S = 2.2F;   // the earliest lock, given a clear winner
static const float LOCK_MARGIN = 14.0F;  // by which a clear winner leads other beats
static const float LOCK_LATE_S = 3.3F;   // from here on, any reading that fits will do
static const float LOCK_FIT = 0.45F;     // the least fit that counts as rhythm
static const float LOCK_LEAD = 7.0F;     // over having no pulse: idle hits seldom get this far,
static const float RESUME_LEAD = 5.0F;   // or this far on the one beat that a break allows
static const float LOST_FIT = 0.3F;      // below this, it has lost the drummer

// Resting, and following again after it.
static const double COAST_AFTER_BEATS = 2.25;  // half notes are still playing
static const float RETURN_BEATS_HEARD = 1.5F;  // of playing that clearly has a pulse,
static const float LOOSE_RETURN_BEATS = 3.5F;  // or of any that fits the song's beat

// The pulse works an error off by the next beat, but over no fewer or more ticks than these.
static const float SHORTEST_HORIZON = 2.0F;
static const float LONGEST_HORIZON = 10.0F;
