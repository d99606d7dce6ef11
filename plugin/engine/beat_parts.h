// What Beat mode is made of. beat_mode.h runs it, and active_clip.h fits it to a clip.
#pragma once

#include "engine/clip_slots.h"
#include "engine/purpose.h"
#include "engine/settings.h"
#include "part/part_follower.h"
#include "play/backing.h"
#include "play/bass.h"
#include "play/click.h"
#include "play/clock.h"
#include "play/smoothing.h"
#include "play/visuals.h"

/// The settings whose change calls for action, as they were last acted on.
typedef struct {
  float lead_ms;
  int player, osc_profile;
} Applied;

typedef struct {
  MidiOut* midi_out;
  CueSink cues;
  ClickSink clicks;
  const Settings* settings;  ///< the engine's
  Applied applied;
  float host_bpm;

  StrokeBuilder strokes;
  Follower follower;
  uint32_t starts;  ///< the follower's count of songs when the pulse was started
  Pulse pulse;  ///< the song's, which is evened out: for the backing, the ears' click and clocks
  Smoothing smoothing;
  Pulse tight_pulse;  ///< meets each stroke: for what doubles the drums, or listens to them
  PartFollower part;
  Song song;              ///< as of the last bar line
  uint32_t song_version;  ///< counts the changes to `song`

  ClipSlots clips;
  Purpose purpose;
  bool is_under_way;    ///< the song is past the bars in which it may yet be a false start
  unsigned songs_over;  ///< counts those that were
  double go_until_s;    ///< a Go waits until then for its song to be loaded; or 0 for none
  Refusals refusals;
  TempoMap tempo_map;   ///< of the clip that is in force, which may be none
  int doublings;        ///< of its tempo, by this song's count
  Form recounted_form;  ///< its form then
  Recount recount;

  Click click;
  HitScheduler scheduler;
  Keyboard keyboard;
  Bass bass;
  Backing backing;
  Clock clock;
  Visuals visuals;
} BeatMode;

/// What the song's pulse steers toward.
static inline Ramp even_ramp_of(const BeatMode* mode) {
  return smoothing_ramp(&mode->smoothing, follower_ramp(&mode->follower));
}
