// The clips that the audio thread owns, and the choice of the next from the set list.
// Real-time safe.
#pragma once

#include "clip/clip.h"
#include "setlist/renumbering.h"

enum { NO_SONG = -1 };

typedef enum {
  NEXT_AS_LISTED,  ///< or it is on its way
  NEXT_OUTDATED,   ///< the list has been edited since it was loaded
  NEXT_FAILED,
} NextState;

typedef struct {
  Clip* clip;       ///< may be NULL
  Clip* coming;     ///< takes over at the next swap; NULL is silence
  bool was_chosen;  ///< it is the song that was asked for, so any that is playing is that one
  bool offered;     ///< there is such a change to make
  Clip* edited;     ///< the present song as it now is, for once it is over; or NULL
  Clip* retired;    ///< a list of clips that are done with, for another thread to free
  SongInfo info;    ///< of the last to be offered
  int chosen;       ///< the song that was last asked for, which may not have come yet
  int wanted;       ///< one that has yet to be asked of the loader, or NO_SONG
  int awaited;      ///< one that is to be chosen when the present song is over, or NO_SONG
  Clip* next;       ///< the song after the last to be offered, if that moves on by itself; or NULL
  NextState next_state;
  bool wants_next;  ///< that has yet to be asked of the loader
  int alone;  ///< the one stem of the chosen song that is to be heard, as the loader knows it; or 0
  unsigned changes;  ///< counts the times that another song has been chosen, or another list
  bool played_out;   ///< if the present song ends now, it has been played
} ClipSlots;

void clip_slots_init(ClipSlots* clips);

/// Takes ownership of a clip. One that is no longer wanted is retired.
void clip_slots_offer(ClipSlots* clips, Clip* clip);

/// Takes ownership of a clip that was asked for as the next. NULL says that it cannot be loaded.
void clip_slots_offer_next(ClipSlots* clips, Clip* clip);

/// After an edit of the set list. The present song is asked for again; or if it has been removed,
/// it counts as the one before its place, and the one after is awaited.
void clip_slots_renumber(ClipSlots* clips, const Renumbering* renumbering);

/// Gives the present song the levels and mutes of its edit, once they have been decoded. Returns
/// whether it has changed.
bool clip_slots_take_mix(ClipSlots* clips);

/// Makes the coming clip the present one. The last stays valid until clip_slots_take_retired().
void clip_slots_swap(ClipSlots* clips);

Clip* clip_slots_take_retired(ClipSlots* clips);

/// Whether the set list has a song of this number, other than the chosen one.
bool clip_slots_can_choose(const ClipSlots* clips, int song);
void clip_slots_choose(ClipSlots* clips, int song);

/// Has the chosen song loaded again with one stem alone, or with all for 0.
void clip_slots_leave_alone(ClipSlots* clips, int alone);

/// To be called when a song is over. Chooses the one that was awaited, or that follows by itself,
/// or else takes up any edit.
void clip_slots_move_on(ClipSlots* clips);

/// Whether this song runs straight into the next, which may not be ready yet.
bool clip_slots_segues(const ClipSlots* clips);

/// The last clip to be offered, whether or not it is in force yet; or NULL.
static inline const Clip* clip_slots_newest(const ClipSlots* clips) {
  return clips->offered ? clips->coming : clips->clip;
}

/// As next_played_song(), from the chosen one.
static inline int clip_slots_after(const ClipSlots* clips, int step) {
  return next_played_song(&clips->info.skipped, clips->chosen, step);
}

/// Whether the chosen song has yet to come. The clip that is there is then another song's.
static inline bool clip_slots_is_loading(const ClipSlots* clips) {
  return clips->chosen != clips->info.number;
}

/// Not for the audio thread.
void clip_slots_free(ClipSlots* clips);
