// What Beat mode is made of. beat_mode.h runs it, and active_clip.h fits it to a clip.
#pragma once

#include "announce/caller.h"
#include "announce/gear.h"
#include "announce/midi_timecode.h"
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

/// What has been told of the form, to the band and to its gear.
typedef struct {
  LastCall caller;
  int64_t beat;  ///< the last that has had its word, in ticks that the pulse has given
  Gear gear;
  int section;  ///< that the gear was last told of, or -1
  MidiTimecode timecode;
} Announced;

typedef struct {
  MidiOut* midi_out;
  CueSink cues;
  ClickSink clicks;
  VoiceSink voice;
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
  Chart written;          ///< its chart before it is arranged,
  Form arranged_form;     ///< and its form after
  int64_t practised_bar;  ///< of the form: the first of the section that is being practised

  Click click;
  HitScheduler scheduler;
  Keyboard keyboard;
  Bass bass;
  Backing backing;
  Clock clock;
  Visuals visuals;
  Announced announced;
} BeatMode;

/// What the song's pulse steers toward.
static inline Ramp even_ramp_of(const BeatMode* mode) {
  return smoothing_ramp(&mode->smoothing, follower_ramp(&mode->follower));
}
