// What passing time does to a song: how long it goes on with no drums, and at what tempo.
// Real-time safe.
#pragma once

#include "song/follower.h"

/// From the first stroke to the last of eight bars. Fewer may be a false start.
#define PROVING_BARS 7.75

/// When time alone next changes the song's state, or infinity; and changes it.
double follower_due_s(const Follower* follower);
void follower_step(Follower* follower, double now_s);

/// Falls silent, since the drums of the song's part have not come.
void follower_miss_drums(Follower* follower, double now_s);

/// While it waits: takes it that the band is in the middle of the song. It goes on with them if it
/// soon finds them where `place` has them, and otherwise waits for a count-in or a command. A place
/// with no tempo is none.
void follower_interrupt(Follower* follower, Ramp place, double now_s);

/// Tells it the song's own tempo from a moment on, or 0. It keeps to changes while it plays alone,
/// and with a part it expects the drummer to.
void follower_mark_tempo(Follower* follower, double written_w, double from_s);

/// Whether the song is sure to go on, though the drums may be resting.
bool follower_is_in_mid_song(const Follower* follower, double now_s);

/// Whether the song has had so many drums that it can be no false start.
bool follower_has_had_drums(const Follower* follower);

/// From 0 to 1. It fades while coasting.
float follower_confidence(const Follower* follower, double now_s);
