// Where bar 1 is after a count. Clicks alone cannot say: four may be the first half of eight, or
// fall on two and four. So each possible entry is scored on the form of the count and on what the
// kit has played since, and the answer may change with each stroke. Real-time safe.
#pragma once

#include "listen/stroke.h"
#include "song/count/count.h"

enum { MOST_ENTRY_STROKES = 48 };

/// What has been played since the count.
typedef struct {
  int count;
  struct {
    double time_s;
    unsigned voices;  ///< a bit for each Voice
  } strokes[MOST_ENTRY_STROKES];
} Opening;

/// What the song's drum part has there. Zeroed, nothing is known.
typedef struct {
  float beats;  ///< from bar 1, up to which it is known
  int count;
  struct {
    float position;
    unsigned voices;
  } strokes[MOST_ENTRY_STROKES];
} WrittenOpening;

/// What is known about counts.
typedef struct {
  const Style* style;
  int stated_beats;  ///< their length, if the user has said it; or 0
  const WrittenOpening* written;
  double expected_w;      ///< the song's own tempo, or 0
  bool is_between_songs;  ///< so that what else is heard need not be the drummer's
} CountRules;

typedef struct {
  double beats_a_step;  ///< 1; 2 for a count on every other beat; 1/3 for eighths in compound time
  int downbeat;         ///< in beats from the first click
  float score;          ///< nats; minus infinity if the count fits no tempo in the range
} Entry;

/// There must be room.
void opening_add(Opening* opening, const Stroke* stroke);

/// Returns false if there is no room, and it is then known only as far as that stroke.
bool written_opening_add(WrittenOpening* written, float position, const Stroke* stroke);

/// The likeliest entry.
Entry entry_find(const Count* count, const Opening* opening, CountRules rules);

/// The song's position by an entry.
Ramp entry_ramp(Entry entry, const Count* count);

/// How many of the beats from the entry on, without a gap, the kit has struck.
int entry_beats_struck(Entry entry, const Count* count, const Opening* opening);
