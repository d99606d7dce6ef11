// Where the song is, how firmly that is held, and the two ways in which it changes.
// Real-time safe.
#pragma once

#include "form/chart.h"
#include "track/choice.h"

/// How much the drummer has given. Each includes those before.
typedef enum {
  GIVEN_NOTHING,
  GIVEN_TEMPO,     ///< by taps in a song, or Half or Double
  GIVEN_COUNT,     ///< the bar line, by a count-in
  GIVEN_BEAT_ONE,  ///< the bar line, by the Beat one command
} Given;

typedef struct {
  Ramp ramp;        ///< the position on the chart
  double steady_w;  ///< its tempo without the pushes and drags
  Given given;
  bool confirmed;        ///< the drummer gave this beat, and played on it from the start
  bool is_as_written;    ///< the playing is what the song's part has at this place
  double settled_s;      ///< since when it has kept to this tempo
  double unheard;        ///< beats of silence or unmetred playing, while the beat was being learned
  double interrupted_s;  ///< when it last went some beats without a stroke to go by
  float usual_verdict;   ///< the judge's, on the beat that is followed
  bool unmetred;         ///< it is coasting through playing that has no pulse
  float certainty;
  float push_s;  ///< how late recent strokes were; negative when pushing
} Belief;

/// What adopting a reading did to the belief.
typedef struct {
  int64_t shift;  ///< turns the reading's beat numbers into the belief's
  bool same_tempo, same_beat;
} Adoption;

/// Begins with nothing but a position, at `ramp.time_s`.
void belief_begin(Belief* belief, Ramp ramp);

/// Takes the beat that the drummer has given.
void belief_impose(Belief* belief, Ramp ramp, Given given, double now_s);

/// The number to add to a reading's beats to get the song's: by its own history if it has one.
int64_t belief_numbering(const Belief* belief, const Choice* choice, const Chart* grid);

/// Takes the beat of the reading that was chosen after the bank's newest stroke.
Adoption belief_adopt(Belief* belief, const Bank* bank, const Choice* choice, const Chart* grid);

/// Trusts no more of what the drummer gave than `given`.
static inline void belief_doubt(Belief* belief, Given given) {
  if (belief->given > given) belief->given = given;
  if (given == GIVEN_NOTHING) belief->confirmed = false;
}

SwitchCost belief_switch_cost(const Belief* belief, double hint_w, double now_s);
