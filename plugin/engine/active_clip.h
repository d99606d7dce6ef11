// The part of Beat mode that puts a clip in force: its form on the chart, its options in place of
// the controls, and its MIDI at the song's position. Real-time safe.
#pragma once

#include "engine/beat_parts.h"
#include "form/route.h"

/// Brings the chart, the follower and the backing into line with the settings.
void active_clip_configure(BeatMode* mode, double now_s);

/// Puts in force a clip that has been offered, or that a change of player calls for. In a song that
/// waits for a downbeat: call it on each, and also whenever there may be no song to wait for.
/// Returns whether it has.
bool active_clip_update(BeatMode* mode, bool at_downbeat, double now_s);

/// Fits a recording's bars to the count that has begun a song; or with no song, to its own grid.
void active_clip_recount(BeatMode* mode, double now_s);

/// In a song, goes to a section. Between songs, chooses the one to start at.
void active_clip_jump(BeatMode* mode, Jump jump);

/// The same for any section of the chart, which in a song comes at the end of the present one.
void active_clip_choose_section(BeatMode* mode, int section);

/// Tells the follower the song's own tempo at a tick, which is heard at `heard_s`.
void active_clip_mark_tempo(BeatMode* mode, int64_t tick, double heard_s);

/// Whether this song runs straight into the next.
bool active_clip_segues(const BeatMode* mode);

/// How that lies against its bars. It has no clip if there is none, or none is ready.
TempoMap active_clip_segue(const BeatMode* mode);

/// The tempo at which that song is to begin, or 0.
double active_clip_segue_w(const BeatMode* mode);

/// Whether the song is to have our click.
bool active_clip_has_click(const BeatMode* mode);

/// That of its spoken cues, or 0.
float active_clip_cue_gain(const BeatMode* mode);

/// Tells OSC of the set list's song.
void active_clip_announce(const BeatMode* mode);

/// The bar of the pulse's last tick, or with no pulse the first.
ChartBar active_clip_bar(const BeatMode* mode);
