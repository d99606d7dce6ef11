// Beat mode: hits to the follower, its belief to the pulse, the pulse to the players.
// Real-time safe.
#pragma once

#include "engine/beat_parts.h"

/// `mode` must be zeroed.
void beat_mode_init(BeatMode* mode, MidiOut* out, CueSink cues, ClickSink clicks, VoiceSink voice,
                    const Settings* settings);

/// To be called after each change to the settings.
void beat_mode_configure(BeatMode* mode, float host_bpm, double now_s);

/// Ends the song, and forgets what has been heard.
void beat_mode_reset(BeatMode* mode, double now_s);

/// Takes a saved song for the one to expect, and to save again.
void beat_mode_expect(BeatMode* mode, const Song* song);

/// Starts or stops the pulse to match the follower. Call it after a command or a new clip.
void beat_mode_sync(BeatMode* mode, double now_s);

double beat_mode_due_s(const BeatMode* mode);

/// Returns whether a song has come to the end of its clip.
bool beat_mode_step(BeatMode* mode, double now_s);

/// Changes whenever a song is over, or another is chosen.
static inline unsigned beat_mode_songs_left(const BeatMode* mode) {
  return mode->songs_over + mode->clips.changes;
}

/// Between songs: takes it that the band may be in the middle of this one. `place` is where they
/// were last known to be, in beats of its form, or has no tempo.
void beat_mode_interrupt(BeatMode* mode, Ramp place, double now_s);

/// The same place of the song that is playing, unless it cannot be told where that will go next.
Ramp beat_mode_place(const BeatMode* mode, double now_s);
