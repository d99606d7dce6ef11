// The life of a song: its states, and what takes it from one to the next. Real-time safe.
#pragma once

#include <stdbool.h>

typedef enum {
  SONG_WAITING,   ///< there is none
  SONG_COUNTING,  ///< it is counted in, and the kit has yet to come in
  SONG_PLAYING,
  SONG_ENDED,  ///< it was stopped, and the drummer has not paused since
  SONG_STATES
} SongState;

typedef enum {
  ON_COUNT,    ///< a count-in
  ON_KIT,      ///< a stroke that is no part of the count
  ON_WORD,     ///< a command that gives the beat
  ON_LOCK,     ///< a beat was found in the playing
  ON_SILENCE,  ///< the coast has run out
  ON_STOP,     ///< the Stop command, while the drummer plays
  ON_PAUSE,    ///< a stroke after a pause
  SONG_EVENTS
} SongEvent;

SongState life_after(SongState state, SongEvent event);

/// Whether there is a beat to play.
static inline bool life_has_pulse(SongState state) {
  return state == SONG_COUNTING || state == SONG_PLAYING;
}
