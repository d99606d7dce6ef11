// The backing player: a clip, at the song's position. Real-time safe.
#pragma once

#include "play/clip.h"
#include "play/ledger.h"
#include "song/pulse.h"

typedef struct {
  Clip* clip;
  Clip* coming;  ///< takes over at the next bar line
  Clip* spent;   ///< a list of clips that are done with, for another thread to free
  enum {
    BACKING_CUED,    ///< it will begin from the top at the next downbeat
    BACKING_HUSHED,  ///< it has its place in the song, and will join there
    BACKING_PLAYING,
    BACKING_FINISHED,
  } state;
  bool repeating;
  size_t index;       ///< of the next event
  int64_t origin;     ///< the song's beat at which the clip's first pass begins
  int64_t beat;       ///< the clip's beat that is playing
  int64_t song_beat;  ///< and the song's
  double joined;      ///< where in the clip it joined: earlier notes are not played
  double beat_quarters;
} Backing;

/// Takes ownership of a clip. NULL means silence, at once.
void backing_offer(Backing* backing, Clip* clip, Ledger* ledger);

/// Hands over the clips that are done with.
Clip* backing_take_spent(Backing* backing);

// After each of these three, the caller releases its notes.

/// Puts the top of the clip at the top of a new song.
void backing_rewind(Backing* backing);
/// Puts it at the next downbeat.
void backing_cue(Backing* backing);
/// Keeps its place, to join wherever the song is next.
void backing_hush(Backing* backing);

/// To be called on each tick of the pulse.
void backing_tick(Backing* backing, Ledger* ledger, SongTime now, const Style* style, bool loop);

/// When the beat's next event is heard, or infinity; and plays it.
double backing_heard_s(const Backing* backing, const Pulse* pulse);
void backing_step(Backing* backing, Ledger* ledger);
