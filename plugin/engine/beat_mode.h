// Beat mode: hits to the follower, its belief to the pulse, the pulse to the players.
// Real-time safe.
#pragma once

#include "engine/clip_slots.h"
#include "engine/settings.h"
#include "play/backing.h"
#include "play/bass.h"
#include "play/click.h"
#include "play/clock.h"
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
  Pulse pulse;
  Song song;              ///< as of the last bar line
  uint32_t song_version;  ///< counts the changes to `song`

  ClipSlots clips;
  bool go;             ///< was pressed, and waits for the song to be loaded
  TempoMap tempo_map;  ///< of the clip that is in force, which may be none

  Click click;
  HitScheduler scheduler;
  Keyboard keyboard;
  Bass bass;
  Backing backing;
  Clock clock;
  Visuals visuals;
} BeatMode;

/// `mode` must be zeroed.
void beat_mode_init(BeatMode* mode, MidiOut* out, CueSink cues, ClickSink clicks,
                    const Settings* settings);

/// To be called after each change to the settings.
void beat_mode_configure(BeatMode* mode, float host_bpm, double now_s);

/// Ends the song, and forgets what has been heard.
void beat_mode_reset(BeatMode* mode, double now_s);

/// Takes a saved song for the one to expect, and to save again.
void beat_mode_expect(BeatMode* mode, const Song* song);

/// Starts or stops the pulse to match the follower. Call it after a command, or the offer of a
/// clip.
void beat_mode_sync(BeatMode* mode, double now_s);

double beat_mode_due_s(const BeatMode* mode);

/// Returns whether a song has come to the end of its clip.
bool beat_mode_step(BeatMode* mode, double now_s);
