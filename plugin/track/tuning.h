// The tracker's tuned constants. Scores are natural logarithms of odds ("nats").
// docs/follower.md says how they were chosen.
#pragma once

// Timing: how a reading expects a drummer to stray.
static const float STROKE_SIGMA_S = 0.0061F;      // a stroke's own error, at any tempo,
static const float STROKE_SIGMA_BEATS = 0.0069F;  // and the part that grows with the beat
static const float OFFBEAT_SLOPPINESS = 0.88F;    // variance on the half beat, against on the beat,
static const float SMALL_SLOPPINESS = 2.3F;       // and in the other slots
static const float SOFT_SLOPPINESS = 0.89F;       // the share more for the softest stroke
static const float SLOP_ALPHA = 0.025F;           // a drummer's own accuracy shows in 40 strokes
static const float TAIL_WEIGHT = 0.091F;          // lets one sloppy stroke pass without harm
static const float PHASE_NOISE_S = 0.019F;        // diffusion of φ in one second: the paper's c
static const float TEMPO_NOISE = 0.008F;          // relative diffusion of w in one second
static const float TREND_NOISE = 0.0035F;         // the same for the change of w
static const float TREND_S = 4.5F;                // how long a push or drag tends to last
static const float LEAN_ALPHA = 0.16F;            // errors of one sign show in about six strokes,
static const float LEAN_AGILITY = 7.4F;           // and loosen the tempo by this much
static const float TIGHTNESS_SPAN = 2.5F;         // what full tightness multiplies the noises by
static const float STRAY_HZ = 0.21F;              // the rate of strokes that belong to no slot

// Feel: how late each slot is played.
static const float FEEL_ALPHA = 0.044F;  // a slot's offset settles in about 20 strokes,
static const float FEEL_HASTE = 2.0F;    // and this much sooner in the first bars
static const float FEEL_PULL = 0.11F;    // draws an offset back to the written place
static const float FEEL_LIMIT = 0.1F;    // beats: further off, it is another slot
static const float CELL_ALPHA = 0.14F;   // each place in the bar has an offset on top,
static const float CELL_TRUST = 0.51F;   // of which this share is believed

// Pattern: what a reading expects to be played.
static const float BAR_ALPHA = 0.22F;      // memory of each slot of the bar: about four bars
static const float BEAT_ALPHA = 0.08F;     // memory of each slot of any beat: about twelve beats
static const float BEAT_WEIGHT = 0.56F;    // of the beat's memory, against 1 for the bar's
static const float PRIOR_WEIGHT = 0.38F;   // of the prior, for whether a slot is struck,
static const float VOICE_PRIOR = 0.2F;     // and for which voices strike it
static const float SLOT_TRUST = 0.14F;     // the prior keeps a say, so the beat cannot slip a slot
static const float PRIOR_STROKES = 30.0F;  // after so many on a told beat, they are half the prior
static const float TOLD_SLOTS_KEPT = 0.997F;  // a stroke: they are remembered for a minute or two
static const float VOICE_TRUST = 0.8F;        // voices are not independent, so they count for less
static const float BREAK_CHANCE = 0.0038F;    // no silence is less likely than this

// The bank of rival readings.
static const float SCORE_MEMORY_S = 7.0F;  // old evidence fades, so a wrong lock is never final
static const float BEAM_WIDTH = 9.0F;      // nats behind its best branch at which one is cut
static const float SURE_FIT = 0.6F;        // while the best reading fits this well,
static const float OUTSIDER = 30.0F;       // one this many nats behind stops branching,
static const float HOPELESS = 45.0F;       // and one this many is dropped
static const float FRESH_PENALTY = 29.0F;  // nats behind the best at which a new reading enters
static const float FRESH_SPREAD = 0.046F;  // relative doubt about a new reading's tempo
static const float TWIN_S = 0.007F;        // readings this close in time,
static const float TWIN_TEMPO = 0.008F;    // and in relative tempo, are one
static const float AGREE_BEATS = 0.12F;    // readings this close in phase,
static const float AGREE_TEMPO = 0.07F;    // and in relative tempo, tap the same beat
static const float POOL_NATS = 1.9F;       // one this far behind the best weighs 1/e in the mean
static const float START_ON_BEAT = 2.5F;   // nats for a first stroke being on a beat,
static const float START_ON_ONE = 0.34F;   // and verdict for that beat being one

// Playing that has no pulse. Spreads are of the logarithm of the gap between strokes.
static const float ROLL_GAP_S = 0.075F;      // strokes this fast come from the hands' bounce,
static const float ROLL_SPREAD = 0.25F;      // and so are nearly even
static const float LOOSE_GAP_S = 0.13F;      // from here on, each is a stroke of its own,
static const float LOOSE_SPREAD = 0.5F;      // and they vary more
static const float ODD_GAP_SHARE = 0.22F;    // of gaps, though,
static const float ODD_GAP_SPREAD = 1.3F;    // may be anything
static const float UNMETRED_PRICE = 6.5F;    // for saying that the drummer has left the beat,
static const float UNMETRED_STROKE = 0.62F;  // for each further stroke, lest fills count,
static const float METRED_PRICE = 1.5F;      // and for saying that they are back
static const float ROLLED_S = 0.11F;         // closer unmetred strokes are not learned
static const float STEADY_S = 8.0F;          // the steady tempo is a mean over this long,
static const float COAST_ALPHA = 0.22F;      // and w returns to it in about five unmetred strokes

// A sudden new tempo.
static const float JUMP_RATIO = 1.29F;      // the two rivals' tempi, against the leader's,
static const float JUMP_SPREAD = 0.06F;     // and their doubt: together they cover 10 to 37 %
static const float WRITTEN_SPREAD = 0.03F;  // the doubt about a change that the song has written
static const float WIDEST_JUMP = 1.37F;  // further off lie the cross-rhythms of three against two
static const float JUMP_PRICE = 12.0F;   // about a bar of a groove that fits
static const float JUMP_AFTER_S = 3.0F;  // a tempo must be this old to be left
static const float LINEAGE_S = 10.0F;    // a rival that has not won by then has lost its place

// Coming back after a silence.
static const float BREAK_BEATS = 3.0F;     // a silence this long may lose the beat
static const float DRIFT_BEATS = 0.25F;    // how far off a return may be and still be in time,
static const float DRIFT_SHARE = 0.03F;    // with this share of the silence on top,
static const float MOST_DRIFT = 0.7F;      // well short of the next beat
static const float RETURN_PRICE = 3.5F;    // for a return at the very edge of that
static const float UNUSUAL_RETURN = 4.0F;  // for one that is not on one, or not the first stroke
static const float PICK_UP_BEATS = 1.6F;   // for this long, strokes may still lead up to it
static const float RETURN_TEMPO = 0.7F;    // the share of its error that is blamed on the tempo
static const float RETURN_SPREAD = 0.03F;  // relative doubt about the tempo then
static const float LINEAGE_START = 4.0F;   // the lineage's head start in a fresh search

// The judge's verdicts.
static const float VERDICT_GAIN = 8.8F;       // nats for one unit of mean verdict
static const float VERDICT_MEMORY_S = 18.0F;  // long, since one bar says little about the level
static const float VERDICT_DOUBT_S = 2.2F;    // a young reading counts as if, for this long,
static const float VERDICT_UNPROVEN = -6.0F;  // it had earned this verdict

static const float FIT_ALPHA = 0.08F;  // fit is a mean over about twelve strokes

// What counts as disagreeing with the beat that is being followed.
static const float SWITCH_SPREAD = 0.09F;  // the relative change up to which a tempo is the same
static const float TURN_BEATS = 0.22F;     // from here on, a phase begins to be the off-beat
static const float PAUSE_S = 3.2F;         // two of the slowest beats: what came before is over
