// Strokes in, a belief about the beat out: count-in, locking on, coasting and stopping.
// Real-time safe.
#pragma once

#include "groove/transcribe.h"
#include "song/belief.h"
#include "song/count.h"
#include "song/life.h"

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
  double lead_s;   ///< how far ahead of the present the pulse runs
} FollowSettings;

typedef struct {
  FollowSettings settings;
  SongState state;
  Belief belief;    ///< while the song has a pulse
  uint32_t starts;  ///< counts the songs begun, so that the pulse can tell when to start afresh
  Groove groove;
  Song known;  ///< a song to expect, from saved state

  Bank bank;
  Count count, taps;
  double last_stroke_s;
  double heard_s;  ///< the last stroke or command: silence is counted from here
  double began_s;
} Follower;

void follower_init(Follower* follower, const FollowSettings* settings);
/// Ends the song and forgets all that was heard, but not the known song.
void follower_forget(Follower* follower);
void follower_configure(Follower* follower, const FollowSettings* settings, double now_s);
void follower_hear(Follower* follower, const Stroke* stroke);

/// Takes the drummer's word for the beat, and listens on from there.
void follower_tell(Follower* follower, SongEvent event, Ramp ramp, Word word, double now_s);

/// When silence will end the song, or infinity. Call follower_end() then.
double follower_ends_s(const Follower* follower);
void follower_end(Follower* follower, SongEvent event);

FollowState follower_state(const Follower* follower, double now_s);

/// From 0 to 1. It fades while coasting.
float follower_confidence(const Follower* follower, double now_s);

static inline bool follower_has_pulse(const Follower* follower) {
  return life_has_pulse(follower->state);
}

static inline int follower_bar_beats(const Follower* follower) {
  return follower->settings.style.beats_per_bar;
}

static inline Chart follower_chart(const Follower* follower) {
  return (Chart){follower_bar_beats(follower)};
}

/// The tempo to expect, from the host or else the known song; 0 if there is none.
static inline double follower_hint_w(const Follower* follower) {
  return (follower->settings.hint_bpm > 0 ? follower->settings.hint_bpm : follower->known.bpm) / 60;
}
