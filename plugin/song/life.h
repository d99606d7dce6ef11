// The life of a song: its states, and what takes it from one to the next. Real-time safe.
#pragma once

#include <stdbool.h>

typedef enum {
  SONG_WAITING,   ///< there is none
  SONG_COUNTING,  ///< it is counted in, and bar 1 has yet to come
  SONG_LEADING,   ///< it plays at its own tempo, and has had no drums to follow
  SONG_PLAYING,
  SONG_RESTING,      ///< the drums rest, and it plays on at its steady tempo
  SONG_BREAK,        ///< it has fallen silent, but keeps its place
  SONG_ENDED,        ///< it is over, and the drummer has not paused since
  SONG_INTERRUPTED,  ///< we have had a fault, and the band may be in the middle of it
  SONG_STATES
} SongState;

typedef enum {
  ON_COUNT,     ///< a count-in, or a correction to one
  ON_DOWNBEAT,  ///< bar 1 has come
  ON_LEAD,      ///< Go, a segue, or bar 1 of a song that does not follow
  ON_COMMAND,   ///< a command that gives the beat
  ON_LOCK,      ///< a beat was found in the playing: a new song's, or the old one's after a gap
  ON_REST,      ///< a bar with no drums, in a song that plays through such bars
  ON_SILENCE,   ///< the coast, the break or the wait after a fault has run out
  ON_MISSED,    ///< the drums of its part have not come
  ON_END,       ///< the end of the clip, or the Stop command
  ON_PAUSE,     ///< a stroke after a pause
  ON_FAULT,     ///< we have been away
  ON_FORGET,
  SONG_EVENTS
} SongEvent;

/// The values of the `state` port.
typedef enum {
  STATE_LISTENING,
  STATE_COUNTING,
  STATE_FOLLOWING,
  STATE_COASTING,
  STATE_HOLDING,
} FollowState;

/// What may start a song: the values of the `start` port.
typedef enum { START_ANY, START_COUNTED, START_ARMED } StartRule;

SongState life_after(SongState state, SongEvent event);

/// Whether the beat goes on by itself, with no drums that it follows.
static inline bool life_plays_alone(SongState state) {
  return state == SONG_LEADING || state == SONG_RESTING;
}

/// Whether there is a beat to play.
static inline bool life_has_pulse(SongState state) {
  return state == SONG_COUNTING || state == SONG_PLAYING || life_plays_alone(state);
}

/// Whether it is silent, but not over.
static inline bool life_may_go_on(SongState state) {
  return state == SONG_BREAK || state == SONG_INTERRUPTED;
}
