// Recognises a count-in: clicks on one pad, after a silence, and then the kit. Real-time safe.
#pragma once

#include "song/count/entry.h"
#include "song/count/loud_clicks.h"

typedef enum {
  COUNT_NONE,
  COUNT_POSSIBLE,  ///< too few clicks to be sure, so far
  COUNT_SURE,
  COUNT_TAKEN,  ///< and a song has been started on it
} CountStanding;

/// A run of clicks, read as a count-in.
typedef struct {
  Count count;
  bool after_crash;         ///< the playing before it ended with one
  Resemblance resemblance;  ///< as of its last click
  int background_db;        ///< up to which a sound by microphone is no part of it
  Opening opening;
  Entry entry;
  CountStanding standing;
} CountIn;

typedef struct {
  CountIn held;         ///< the one to go by
  Count run;            ///< the latest clicks, which may turn out to be another
  RecentSounds sounds;  ///< by microphone
  double crash_s;       ///< when a crash was last struck
} Counter;

/// What a stroke has changed about a count that was taken.
typedef enum {
  REVISED_NOTHING,
  REVISED_BEAT,   ///< a further click, or another tempo: see count_in_ramp()
  REVISED_ENTRY,  ///< the same beats, but the song is `beats` further on
  REVISED_AWAY,   ///< it was no count, but an opening on one drum
} RevisionKind;

typedef struct {
  RevisionKind kind;
  int beats;
} Revision;

void counter_clear(Counter* counter);
Revision counter_hear(Counter* counter, const Stroke* stroke, CountRules rules);

/// Whether a stroke, between a count and the kit, is only more of what the count was heard over.
bool counter_takes_for_background(const Counter* counter, const Stroke* stroke);

/// Says that the held count is none, however it goes on.
void counter_drop(Counter* counter);

/// The song's position by the count, unless its standing is COUNT_NONE.
Ramp count_in_ramp(const CountIn* count_in);

/// Whether it is on the sticks, which drummers seldom play alone for any other reason.
bool count_in_is_on_sticks(const CountIn* count_in);

/// By microphone, even clicks may be those of a guitar or a record.
bool count_in_sounds_meant(const CountIn* count_in);

/// Whether a further click of a possible count may yet come.
bool count_in_is_under_way(const CountIn* count_in, double now_s);
