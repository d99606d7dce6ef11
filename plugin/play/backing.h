// The backing player: a clip, in the drummer's time. Real-time safe.
#pragma once

#include "play/clip.h"
#include "play/ledger.h"
#include "song/pulse.h"

typedef struct {
  Clip* clip;
  Clip* coming;  ///< takes over at the next bar line
  Clip* spent;   ///< a list of clips that are done with, for another thread to free
  enum { BACKING_WAITING, BACKING_PLAYING, BACKING_FINISHED } state;
  bool repeating;
  size_t index;       ///< of the next event
  int64_t origin;     ///< the song's beat at which this pass began
  int64_t beat;       ///< the clip's beat that is playing
  int64_t song_beat;  ///< where the song is meanwhile
  double beat_quarters;
} Backing;

/// Takes ownership of a clip. NULL means silence, at once.
void backing_offer(Backing* backing, Clip* clip, Ledger* ledger);

/// Hands over the clips that are done with.
Clip* backing_take_spent(Backing* backing);

/// Makes it wait for a downbeat, and begin from the top. The caller releases its notes.
void backing_rewind(Backing* backing);

/// To be called on each beat of the pulse.
void backing_beat(Backing* backing, Ledger* ledger, int64_t song_beat, const Style* style,
                  bool loop);

/// Follows pulse_locate(). The clip finishes its beat, and moves at the next.
void backing_move(Backing* backing, int64_t beats);

/// When the beat's next event is heard, or infinity; and plays it.
double backing_heard_s(const Backing* backing, const Pulse* pulse);
void backing_step(Backing* backing, Ledger* ledger);
