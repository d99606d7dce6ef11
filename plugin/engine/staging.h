// The part of Beat mode that puts a clip in force: its form on the chart, its terms in place of the
// controls, and its MIDI and audio at the song's position. Real-time safe.
#pragma once

#include "engine/beat_mode.h"
#include "song/route.h"
#include "sound/playhead.h"

/// Brings the chart, the follower and the backing into line with the settings.
void staging_configure(BeatMode* mode, double now_s);

/// Puts in force a clip that has been offered, or that a change of player calls for. In a song that
/// waits for a downbeat: call it on each, and also whenever there may be no song to wait for.
void staging_keep(BeatMode* mode, bool at_downbeat, double now_s);

void staging_jump(BeatMode* mode, Jump jump);

/// Whether the song is to have our click.
bool staging_has_click(const BeatMode* mode);

/// Tells OSC of the set list's song.
void staging_announce(const BeatMode* mode);

/// The pulse as it will go on for a while, unless the drummer changes it.
typedef struct {
  const BeatMode* mode;
  double heard_s;  ///< when the sound that is sent now is heard
  Pulse pulse;
  unsigned buses;  ///< a bit for each that the playhead may have
} Foresight;

void staging_foresee(const BeatMode* mode, double now_s, Foresight* foresight);

/// Where the recording should be, for the sound that is sent so long after that.
Playhead staging_playhead(const Foresight* foresight, double ahead_s);

/// The bar of the pulse's last tick, or with no pulse the first.
ChartBar staging_bar(const BeatMode* mode);
