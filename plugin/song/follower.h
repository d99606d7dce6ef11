// Strokes in, a belief about the beat out: count-in, locking on, coasting and stopping.
// Real-time safe.
#pragma once

#include "groove/groove.h"
#include "song/count.h"
#include "track/choice.h"

typedef enum {
  STATE_LISTENING,
  STATE_COUNTING,
  STATE_FOLLOWING,
  STATE_COASTING,
  STATE_HOLDING,
} FollowState;

typedef struct {
  Style style;
  int coast_bars;
  bool hold;       ///< keep the tempo, whatever is played
  bool freeze;     ///< keep the groove, and go on through silence
  float hint_bpm;  ///< a tempo to expect, or 0
} FollowSettings;

/// Who chose the bar line: the judge, a count-in, or the "beat one" command.
typedef enum { BAR_FOUND, BAR_COUNTED, BAR_NAMED } BarSource;

/// What is worth keeping of a song.
typedef struct {
  float bpm;  ///< 0 if nothing is known
  Bar bar;
} Song;

typedef struct {
  FollowSettings settings;
  bool running;  ///< there is a beat to play
  Ramp belief;   ///< while running: the beat, with bars beginning at multiples of the bar's length
  uint32_t starts;  ///< counts the songs begun, so that the pulse can tell when to start afresh
  Groove groove;
  float push_s;  ///< how late recent strokes were against the belief; negative when pushing
  Song known;    ///< a song to expect, from saved state

  Bank bank;
  Stroke strokes[REMEMBERED_STROKES];
  Count count, taps;
  double first_stroke_s, last_stroke_s;
  double heard_s;    ///< the last stroke or command: silence is counted from here
  double locked_s;   ///< when this song began
  double settled_s;  ///< since when it has kept to this tempo
  bool counting;     ///< a count-in is over, and the kit has not come in yet
  bool told_tempo;   ///< the tempo came from a count-in or a command
  bool unbroken;     ///< it has kept the beat it was told, with no break in which to lose it
  BarSource bar_source;
  bool stopped;  ///< by command: it does not lock on again before a pause
  float certainty;
} Follower;

void follower_init(Follower* follower, const FollowSettings* settings);
/// Ends the song and forgets all that was heard, but not the known song.
void follower_forget(Follower* follower);
void follower_configure(Follower* follower, const FollowSettings* settings, double now_s);
void follower_hear(Follower* follower, const Stroke* stroke);

/// When silence will end the song, or infinity. Call follower_end() then.
double follower_ends_s(const Follower* follower);
void follower_end(Follower* follower);

FollowState follower_state(const Follower* follower, double now_s);

/// From 0 to 1. It fades while coasting.
float follower_confidence(const Follower* follower, double now_s);

static inline int follower_bar_beats(const Follower* follower) {
  return follower->settings.style.beats_per_bar;
}

/// The tempo to expect, from the host or else the known song; 0 if there is none.
static inline double follower_hint_w(const Follower* follower) {
  return (follower->settings.hint_bpm > 0 ? follower->settings.hint_bpm : follower->known.bpm) / 60;
}
