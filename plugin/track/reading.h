// One rival reading of the rhythm: a tempo, a phase, and the slot it put each stroke in.
// Real-time safe.
#pragma once

#include "track/judge.h"
#include "track/no_pulse.h"
#include "track/pattern.h"
#include "track/timing.h"
#include "track/tuning.h"

enum { MOST_READINGS = 128, REMEMBERED_STROKES = 96, MOST_BRANCHES = 4 };

/// A stroke, with what every reading needs to know of it worked out once.
typedef struct {
  Stroke stroke;
  Style style;
  uint64_t number;  ///< counts the strokes of this song
  Voicing voicing;
  float sloppiness[SLOTS];  ///< its variance in each slot, against an accent on the beat
  float slot_score[SLOTS];  ///< what the prior adds for each
  NoPulseScores no_pulse;
  bool rolled;     ///< it follows the last too closely to be part of a pattern
  float played_s;  ///< the time since the last stroke, in which a silence counts for little
  float keep;      ///< the share of each score that survives the time since the last stroke
  Wander wander;
} Evidence;

typedef enum {
  TAKE_PLACED,    ///< it belongs in a slot
  TAKE_STRAY,     ///< it is a mistake, in playing that has the beat
  TAKE_UNMETRED,  ///< it is part of playing that has none, through which the reading coasts
} Take;

/// One way for a reading to take a stroke.
typedef struct {
  Place place;  ///< where the stroke belongs; or else the last place that is over
  Take take;
  float error;  ///< p − φ, in beats
  float sloppiness;
  float gain;    ///< what it adds to the score,
  float voices;  ///< and the part of that which is for its drums
} Branch;

typedef struct {
  TempoFilter timing;
  float score;      ///< the fading log likelihood of what it has heard
  float lead;       ///< the same, less that of having no pulse
  double placed_s;  ///< when it last put a stroke in a slot
  bool unmetred;    ///< it took the last stroke so
  bool descendant;  ///< it has been followed, or descends from one that was, and so knows the song
  float unfollowed_s;  ///< for a descendant: how much playing it is since then
  int64_t to_song;     ///< for a descendant: add this to its beats to get the song's
  float fit, edge;     ///< see JudgeContext
  float feel[SLOTS];   ///< how late each slot is played, in beats: swing, push and drag
  float quirks[MOST_BEATS * SLOTS];  ///< and each place in the bar, on top of that
  Place done;                        ///< the last place accounted for
  int beats_heard;
  uint64_t first_stroke;
  float verdict_sum[MOST_BEATS];      ///< by which beat, modulo the bar, is the downbeat
  float verdict_s;                    ///< the time that those sums cover
  WrittenBeat writing;                ///< the beat of `done`
  WrittenBeat written[JUDGED_BEATS];  ///< those before, newest first; training reads these
  BeatDigest digests[JUDGED_BEATS];
  float placed[REMEMBERED_STROKES];   ///< φ, modulo PLACED_SPAN, at the latest strokes
  uint8_t slots[REMEMBERED_STROKES];  ///< or SLOTS for one that was unmetred
  Pattern pattern;
} Reading;

/// Starts a reading that has heard nothing before `ramp`.
void reading_init(Reading* reading, Ramp ramp, float spread, float score, uint64_t first_stroke);

/// Keeps its beat and its pattern, but forgets what the judge thought of it.
void reading_unjudge(Reading* reading);

/// Whether a stroke at `time_s` would be on time for a place that is usually struck.
bool reading_expects(const Reading* reading, double time_s, const Style* style);

/// Moves on to the stroke's time.
void reading_advance(Reading* reading, const Evidence* evidence);

/// Lists the ways to take the stroke. Returns how many: at least one.
int reading_branch(const Reading* reading, const Evidence* evidence,
                   Branch branches[MOST_BRANCHES]);

/// A descendant's further way to take the stroke. It is scored on its time alone, since a new
/// pattern is no sign of a lost beat: its drums get `voices`, as in the best metred reading.
Branch reading_unmetred_branch(const Reading* reading, const Evidence* evidence, float voices);

/// The ramp that a branch leads to.
Ramp reading_ramp_after(const Reading* reading, Branch branch);

/// Commits to a branch. `best_gain` is what the best-scoring reading made of the same stroke.
void reading_take(Reading* reading, const Evidence* evidence, Branch branch, float best_gain);

/// The judge's opinion in nats, if the beats equal to `downbeat` modulo the bar begin bars.
static inline float reading_verdict(const Reading* reading, int downbeat) {
  return (reading->verdict_sum[downbeat] + VERDICT_DOUBT_S * VERDICT_UNPROVEN) *
         (VERDICT_GAIN / (reading->verdict_s + VERDICT_DOUBT_S));
}

/// Its ramp, moved to cross the next beat where the drummer is expected to strike it.
Ramp reading_aim(const Reading* reading, int beats_per_bar);

JudgeContext reading_context(const Reading* reading, int beats_per_bar);

/// Whether it gave one of the last REMEMBERED_STROKES strokes a place.
bool reading_has_placed(const Reading* reading, uint64_t stroke);

/// Where it put one of the last REMEMBERED_STROKES strokes, and how many beats late that was.
Place reading_place_of(const Reading* reading, uint64_t stroke, float* late);
