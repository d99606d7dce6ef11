// Holds the drummer's playing against the song's part, a beat at a time: whether it is like the
// part, whether it is missing, and whether it is somewhere else in the form. Real-time safe.
#pragma once

#include "part/alignment.h"
#include "part/naming.h"
#include "part/places.h"
#include "song/follower.h"
#include "song/pulse.h"

enum { MOST_UNREAD_STROKES = 64 };

/// A song that the drummer has ended early is silent within so many bars, unless more are asked
/// for.
#define MISSED_BARS 2

typedef struct {
  const DrumPart* part;  ///< may be NULL
  bool follows_form;
  float silent_bars;  ///< in which drums were due, that end the song. It may be infinite
} PartSettings;

/// Starts zeroed.
typedef struct {
  PartSettings settings;
  int64_t tick;  ///< where the beat that is being heard begins
  int unread;
  struct {
    double time_s;
    KitSounds sounds;
  } strokes[MOST_UNREAD_STROKES];
  Hearing hearing;  ///< by ear, once any stroke of the song has been
  Places places;
  Alignment alignment;
  Naming naming;
  float match;       ///< how like the part the playing has been, from 0 to 1
  bool has_drummer;  ///< who has counted this song in, or played in it
  int struck_beats;
  int silent_beats;     ///< since the last stroke,
  double missed_beats;  ///< and of those, since drums were due
  int chosen_section;   ///< by a pedal, which nothing overrules until it is over; or -1
} PartFollower;

/// When the pulse starts, or goes on with another part.
void part_follower_start(PartFollower* listener, const Pulse* pulse, const Follower* follower);

/// Follows pulse_locate().
void part_follower_move(PartFollower* listener, int64_t beats);

void part_follower_hear(PartFollower* listener, const Stroke* stroke);

/// When it has heard all of a beat, or infinity.
double part_follower_due_s(const PartFollower* listener, const Pulse* pulse,
                           const Follower* follower);

/// Deals with that beat, and may change the route. Returns false once the drums are missed.
bool part_follower_step(PartFollower* listener, const Pulse* pulse, Follower* follower);

/// Whether the song has had so many drums that it can be no false start.
bool part_follower_has_had_drums(const PartFollower* listener, const Follower* follower);

/// To be called when a pedal has chosen what follows the present bar or section.
void part_follower_yield(PartFollower* listener, const Chart* chart, ChartBar bar);
